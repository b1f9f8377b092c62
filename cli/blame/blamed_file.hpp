// The answer of blame, before it is printed in any form.
#pragma once

#include <string>
#include <vector>

#include "gitbridge/lineage/line_steps.hpp"

namespace stoa::cli {

/// Lines that follow each other, and did so in the commit that they are blamed on.
struct BlamedLines {
  std::uint32_t first = 0;  ///< It counts from 0 in the file that was asked about.
  git::LinePlace origin;    ///< Its commit is no_commit if they are not committed.

  bool is_committed() const { return origin.commit != git::no_commit; }
};

struct BlamedFile {
  std::string path;
  std::string source;                  ///< It says where lines that are not committed were read.
  std::optional<git::LinePlace> base;  ///< It is the committed file that those were made from.
  const git::FileLines& lines;
  git::LineSteps& steps;
  std::vector<BlamedLines> groups;

  std::string_view path_of(const BlamedLines& group) const {
    return group.is_committed() ? steps.scoped().snapshot().history.name_of(group.origin.path) : path;
  }
};

}  // namespace stoa::cli
