#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "gitbridge/repo/commit_details.hpp"
#include "gitbridge/repo/object_id.hpp"

namespace stoa::git {

struct CommitObject {
  ObjectId tree;
  std::vector<ObjectId> parents;
  std::int64_t commit_time = 0;
  CommitDetails details;
};

/// Parses a commit, or returns nothing if it is malformed. As in git, only the tree and the parents must be
/// well formed, with ids of `id_size` bytes.
std::optional<CommitObject> parse_commit(std::string_view bytes, std::size_t id_size);

/// What is read of a commit only when it is shown. The strings are as those of CommitDetails.
struct CommitText {
  CommitDetails committer;  ///< Its subject is the first line of the message.
  std::string body;         ///< It is what follows the first paragraph.
};

/// Takes the bytes of a commit, whatever they are.
CommitText text_of_commit(std::string_view bytes);

}  // namespace stoa::git
