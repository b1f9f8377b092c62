#include "gitbridge/lineage/tracker.hpp"

#include <stoa/error.hpp>

namespace stoa::git {

std::optional<LinePlace> Tracker::file_in(CommitId commit, std::string_view path) {
  const std::optional<PathId> id = scoped_.snapshot().history.find_path(path);
  const BlobId blob = id ? steps_.stands()[*id].blob_in(commit) : no_blob;
  if (blob == no_blob) return std::nullopt;
  if (!reader_.can_read(blob))
    throw Error(ErrorCode::usage,
                "'" + std::string(path) +
                    "' was not searched there: it is binary, too large, missing or a submodule");
  return LinePlace{commit, *id, blob};
}

}  // namespace stoa::git
