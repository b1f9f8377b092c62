// How well a function that a commit takes away fits one that it brings.
//
// The fit weighs their names, their first lines and their bodies. A function that keeps its name and its file
// needs little else, and one that keeps its parameters too beats all others: if its body goes to a new
// function, that has been extracted from it. One that changes its name or its file must keep most of its
// body, and more the shorter that is.
#pragma once

#include <optional>

#include "gitbridge/diff/file_pair.hpp"
#include "gitbridge/outline/definitions.hpp"

namespace stoa::git {

/// A function of one half of a pair. As a rule the diff has not kept its first line.
struct UnpairedFunction {
  UnpairedFunction(const UnpairedLine& first_line, Definition defined)
      : header(first_line), definition(std::move(defined)) {}

  /// Returns the tokens of all its lines but the first.
  const Tokens& body() const;

  /// Returns the word before its name, its name and its parameters, without white space.
  std::string signature() const;

  UnpairedLine header;
  Definition definition;

 private:
  mutable std::optional<Tokens> body_;
};

/// Takes functions of opposite sides. It is above 0 if they may be taken for one.
float fit_of(const UnpairedFunction& one, const UnpairedFunction& other);
/// Returns whether two that fit have one name, or nearly one body.
bool is_sure_fit(const UnpairedFunction& one, const UnpairedFunction& other);

}  // namespace stoa::git
