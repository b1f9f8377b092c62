#include "gitbridge/diff/file_pair.hpp"

#include <utility>

namespace stoa::git {

FilePair::FilePair(Half before, Half after) : halves{std::move(before), std::move(after)} {
  if (halves[old_side].lines && halves[new_side].lines) {
    LineDiff diff = diff_lines(*halves[old_side].lines, *halves[new_side].lines);
    halves[old_side].partners = std::move(diff.to_other);
    halves[new_side].partners = std::move(diff.to_one);
  }
  for (Half& half : halves) {
    if (!half.lines) continue;
    half.partners.resize(half.lines->size(), LineDiff::none);
    for (std::uint32_t line = 0; line < half.lines->size(); ++line) {
      if (half.partners[line] == LineDiff::none && half.lines->key(line) != blank_key)
        half.unpaired.push_back(line);
    }
  }
}

}  // namespace stoa::git
