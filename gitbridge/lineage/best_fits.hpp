// Pairs the lines that a commit has edited.
//
// Each line must be the other's best fit among the lines that no better one has taken, so that a copy does
// not pass for its original. If `int size = count(a);` gives way to `long size = count(a);` and `int width =
// count(b);`, both fit it. The first fits better and takes it, so the second is new.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "gitbridge/diff/file_pair.hpp"
#include "gitbridge/lineage/fit.hpp"

namespace stoa::git {

/// For one thread. It remembers the fits that it has weighed, so their files must outlive it.
class BestFits {
 public:
  struct Fit {
    UnpairedLine line;
    float fit = 0;
  };
  using Pairs = std::vector<const FilePair*>;

  /// Returns the line of the opposite side that this one is taken for, among those of some files.
  std::optional<Fit> choice_of(const UnpairedLine& line, const Pairs& pairs) {
    return best_free_fit(line, pairs, /*depth=*/1);
  }
  /// Returns whether any line of its own file with the same text fits this one at all.
  bool fits_an_equal(const UnpairedLine& line);

 private:
  static std::vector<Fit> likest_lines(const UnpairedLine& line, const Pairs& pairs);
  const std::vector<Fit>& best_fits(const UnpairedLine& line, const Pairs& pairs);
  bool is_taken(const Fit& wanted, const UnpairedLine& by, int depth);
  std::optional<Fit> best_free_fit(const UnpairedLine& line, const Pairs& pairs, int depth);

  FitScale scale_;
  std::map<std::tuple<const FilePair*, Side, std::uint32_t, Pairs>, std::vector<Fit>> fits_;
};

}  // namespace stoa::git
