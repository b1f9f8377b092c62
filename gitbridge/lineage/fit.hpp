// How well a line that a commit takes away fits one that it brings. No language is parsed.
//
// The fit weighs the likeness of the two lines against that of their neighbours, who count for more the less
// the lines say. It rises if they share a block of changed lines or a subject, and falls if they lie in
// different files, or if only one is an assignment, as when an expression is given a name.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <tuple>

#include "gitbridge/diff/file_pair.hpp"

namespace stoa::git {

/// For one thread. It keeps what it has worked out about each line, so their files must outlive it.
class FitScale {
 public:
  /// Takes lines of opposite sides. The fit is below 1, and above 0 if they may be taken for one.
  float fit_of(const UnpairedLine& one, const UnpairedLine& other);

 private:
  struct Traits {
    std::optional<Tokens> statement;  ///< It has those of the next lines too, if it is wrapped onto them.
    Subject subject;
    /// These are of the nearest three lines and the nearest six, above and then below. They are read when
    /// needed.
    std::optional<std::array<Tokens, 4>> neighbours;
  };

  Traits& traits_of(const UnpairedLine& line);
  float likeness_of_neighbours(const UnpairedLine& one, const UnpairedLine& other);

  std::map<std::tuple<const FilePair*, Side, std::uint32_t>, Traits> traits_;
};

/// Returns whether a change replaces its lines one for one, and this one by a line that is much like it. Such
/// a line is not looked for in other files.
bool is_plainly_edited(const UnpairedLine& line);
/// Returns whether some unpaired line near the one is much like some near the other.
bool moves_with_neighbours(const UnpairedLine& one, const UnpairedLine& other);
/// Returns whether a line has enough words to be followed into another file without its neighbours.
bool says_enough_alone(const UnpairedLine& line);

/// No better line is looked for in other files than one with this fit.
constexpr float convincing_fit = 0.2F;

}  // namespace stoa::git
