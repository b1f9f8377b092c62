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
    text,      ///< The `steps`, one after the other. Any stretch of them may be looked up alone.
    all_of,    ///< Each of the `parts`.
    any_of,    ///< At least one of the `parts`. With no parts, nothing can match.
  };
  Kind kind = Kind::anything;
  std::vector<Step> steps;
  std::vector<Prefilter> parts;
};

/// A step for any one of these characters.
Step step_for(std::u32string_view characters);

/// The steps in turn, without those that repeat at either end: they would tell nothing. `anything` if no
/// step is left.
Prefilter text_prefilter(std::vector<Step> steps);

/// These flatten parts of their own kind, and give a single part as it is.
Prefilter all_of(std::vector<Prefilter> parts);
Prefilter any_of(std::vector<Prefilter> parts);

/// Whether a prefilter that these functions built says that nothing can match.
bool is_impossible(const Prefilter& prefilter);

}  // namespace stoa
