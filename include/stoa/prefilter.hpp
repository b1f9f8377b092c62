// What a match must contain. A search looks that up in the trees, and reads text only where they point.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stoa {

/// One step of a prefilter, as a rule one character: the byte strings, none empty, that may stand there.
struct Step {
  std::vector<std::string> spellings;
  bool repeats = false;  ///< Any number of the spellings may stand here, none included.
};

/// What every match must contain. The search picks the rarest part that suffices, so more parts only help.
struct Prefilter {
  enum class Kind {
    anything,  ///< Nothing is known, so each new or changed line is scanned.
    text,      ///< The `steps` follow each other. Any part of that row may be looked up alone.
    all_of,    ///< Each of the `parts` holds.
    any_of,    ///< At least one of the `parts` holds. With no parts, nothing can match.
  };
  Kind kind = Kind::anything;
  std::vector<Step> steps;
  std::vector<Prefilter> parts;
};

/// Returns a step for any one of these characters.
Step step_for(std::u32string_view characters);

/// Returns the prefilter for the steps in turn, without those that repeat at either end: they would tell
/// nothing. Its kind is `anything` if no step is left.
Prefilter text_prefilter(std::vector<Step> steps);

/// These combine prefilters. They flatten parts of their own kind, and return a single part as it is.
Prefilter all_of(std::vector<Prefilter> parts);
Prefilter any_of(std::vector<Prefilter> parts);

/// Returns whether a prefilter that these functions built says that nothing can match.
bool is_impossible(const Prefilter& prefilter);

}  // namespace stoa
