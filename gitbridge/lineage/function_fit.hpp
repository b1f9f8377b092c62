// How well a function that a commit takes away fits one that it brings.
//
// The fit weighs their names, their first lines and their bodies. A function that keeps its name and its file
// needs little else. One that changes either must keep most of its body, and the more so the shorter that is.
#pragma once

#include <optional>

#include "gitbridge/diff/file_pair.hpp"
#include "gitbridge/outline/definitions.hpp"

namespace stoa::git {

/// A function whose first line the diff has not kept.
struct UnpairedFunction {
  UnpairedFunction(const UnpairedLine& first_line, Definition defined)
      : header(first_line), definition(std::move(defined)) {}

  /// Returns the tokens of all its lines but the first.
  const Tokens& body() const;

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
