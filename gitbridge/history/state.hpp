// All that an update may change about what is stored already: which commits the refs reach and in what order,
// their parents, and what became of each blob.
//
// It is two files. The *frozen* layer has all commits and blobs up to some update. The *recent* layer has
// those that came since, and patches for the rest, and is written anew by every update. When it grows large,
// or when something stored proves wrong, both become a new frozen layer.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/blob_state.hpp"
#include "gitbridge/history/graph.hpp"
#include "gitbridge/history/odd_blobs.hpp"
#include "gitbridge/history/order.hpp"
#include "gitbridge/history/status.hpp"
#include "gitbridge/repo/refs.hpp"

namespace stoa::git {

/// A tree that was absent when a commit was compared with its parent.
struct MissingTree {
  CommitId commit{};
  ObjectId tree;
};

/// As a state stores them.
std::string encoded(const Rewrites& rewrites);
std::string encoded(std::span<const MissingTree> trees);
std::vector<MissingTree> read_missing_trees(const Section& section, std::uint32_t commits);

/// A blob that stands at a path named .gitattributes.
struct AttributeFile {
  enum class Content : std::uint32_t { unread, other, encodings, only_utf8 };

  BlobId blob{};
  Content content = Content::unread;
};

/// What each layer has of its own commits and blobs.
struct StateLayer {
  StateLayer() = default;
  explicit StateLayer(SectionReader& sections);

  /// In git's order. Throws Error (damaged_index) for one that is unknown.
  std::vector<CommitId> read_tips() const;

  GraphLayer graph;
  Column<BlobState> blobs;
  Column<CommitId> tips;
  Column<OddBlob> odd_blobs;
  BlindEvents blind_events;
};

struct FrozenState : StateLayer {
  FrozenState() = default;
  explicit FrozenState(std::shared_ptr<const CheckedFile> stored);

  std::shared_ptr<const CheckedFile> file;
  FrozenOrder date_order;
  FrozenOrder walk_order;
  std::uint32_t kinds = 0;  ///< As in State::Header.
};

/// The state in memory, for an update to work on.
struct StateDraft {
  FrozenState frozen;
  CommitGraph graph;  ///< The commits that are not frozen.
  BlobStates blobs;
  std::vector<Event> blind_events;  ///< Of those commits.
  std::vector<CommitId> tips;
  std::uint64_t max_file_size = 0;
  Rewrites rewrites;
  std::vector<MissingTree> missing_trees;
  /// Commits whose stored parents or changes are wrong. Each is read again as soon as a tip reaches it.
  std::vector<CommitId> stale;
  std::vector<AttributeFile> attribute_files;  ///< Sorted.

  /// Takes the frozen layer into memory, so that all may change. The draft is then written as a new frozen
  /// layer.
  void thaw();
};

/// The state as stored. Safe to read from several threads.
class State {
 public:
  struct Header {
    std::uint64_t max_file_size = 0;
    UnsearchedObjects unsearched;
    std::uint16_t shallow = 0;
    std::uint16_t lacks_objects = 0;  ///< Whether any are missing, even where no ref reaches.
    std::uint32_t kinds = 0;          ///< Bit k is set if some blob has kind k.
  };
  struct ChangedBlob {
    BlobId blob{};
    BlobState state;
  };

  /// Of an index without commits.
  State() = default;
  State(FrozenState frozen, std::shared_ptr<const CheckedFile> recent);

  /// That of the recent layer.
  const CheckedFile* file() const { return file_.get(); }
  const CheckedFile* frozen_file() const { return frozen_.file.get(); }
  const Header& header() const { return header_; }
  bool has(BlobKind kind) const { return (header_.kinds >> raw(kind) & 1) != 0; }

  const Graph& graph() const { return graph_; }
  /// The commits that the refs reach, as `git log --all` lists them with --date-order and without.
  const Order& date_order() const { return date_order_; }
  const Order& walk_order() const { return walk_order_; }

  std::uint32_t blobs() const { return frozen_.blobs.size() + recent_.blobs.size(); }
  BlobState blob(BlobId blob) const;
  std::vector<OddBlob> odd_blobs() const;
  std::vector<Event> blind_events_at(PathId path) const;
  std::vector<Event> blind_events_in(CommitId commit) const;

  std::vector<CommitId> tips() const { return recent_.read_tips(); }
  Rewrites rewrites() const;
  std::vector<CommitId> stale() const;
  std::vector<MissingTree> missing_trees() const;
  std::vector<AttributeFile> attribute_files() const { return attribute_files_.all(); }
  StateDraft draft() const;

 private:
  FrozenState frozen_;
  std::shared_ptr<const CheckedFile> file_;
  StateLayer recent_;
  Graph graph_;
  Order date_order_;
  Order walk_order_;
  Column<ChangedBlob> changed_blobs_;
  Column<CommitId> stale_;
  Section rewrites_;
  Section missing_trees_;
  Header header_;
  Column<AttributeFile> attribute_files_;
};

/// The draft of a state of format 1, which is one file.
StateDraft read_unlayered_state(const CheckedFile& file);

}  // namespace stoa::git
