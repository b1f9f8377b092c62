// A file as someone has it before them, and which of its lines are committed.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "gitbridge/lineage/tracker.hpp"
#include "gitbridge/lineage/within_file.hpp"

namespace stoa::git {

/// For one thread. The tracker must outlive it.
class WorkingFile {
 public:
  /// A line as it is committed.
  struct Committed {
    enum class Change : std::uint8_t { none, spacing, words };

    LinePlace place;
    Change change = Change::none;  ///< A line that has moved counts as changed in its spacing.
  };

  /// Takes a committed file as it is.
  WorkingFile(Tracker& tracker, const LinePlace& file);
  /// Takes bytes as checkout gives them, and the committed files that they were made from: that of HEAD, and
  /// during a merge the other side's. `path` counts from the root.
  WorkingFile(Tracker& tracker, const std::string& path, std::string bytes,
              const std::vector<LinePlace>& bases);

  /// Returns its lines as git would commit them.
  const FileLines& lines() const { return *lines_; }
  const std::vector<LinePlace>& bases() const { return bases_; }
  /// Returns the line that this one is or was, or nothing if it is new.
  std::optional<Committed> committed(std::uint32_t line);

 private:
  std::vector<LinePlace> bases_;
  std::shared_ptr<const FileLines> lines_;
  std::deque<FilePair> pairs_;  // There is one for each base, or none if the file is just as the first.
  WithinFile within_;
};

}  // namespace stoa::git
