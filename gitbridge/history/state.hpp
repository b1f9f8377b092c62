// All that an update may change about what is stored already: which commits the refs reach and in what order,
// their parents, and what became of each blob.
//
// It is two files. The *frozen* layer has all commits and blobs up to some update. The *recent* layer has
// those that came since, and patches for the rest, and is written anew by every update. When it grows large,
// or when something stored proves wrong, an update *thaws* the frozen layer into memory, and *freezes* all
// commits and blobs into a new one.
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

/// These return the bytes of the sections in which a state stores rewrites and missing trees.
std::string encoded(const Rewrites& rewrites);
std::string encoded(std::span<const MissingTree> trees);
/// Reads what encoded() wrote. Throws Error (damaged_index) if a commit's id is not below `commits`.
std::vector<MissingTree> read_missing_trees(const Section& section, std::uint32_t commits);

/// A blob that stands at a path named .gitattributes.
struct AttributeFile {
  /// Tells which encodings the file's rules can name: none (`other`), any (`encodings`), or only UTF-8 and
  /// ASCII.
  enum class Content : std::uint32_t { unread, other, encodings, only_utf8 };

  BlobId blob{};
  Content content = Content::unread;
};

/// The sections with which both layers start. Each has them for its own commits and blobs.
struct StateLayer {
  StateLayer() = default;
  explicit StateLayer(SectionReader& sections);

  /// Returns the tips as they were when the layer was written, in git's order. Throws Error (damaged_index)
  /// if one is unknown.
  std::vector<CommitId> read_tips() const;

  GraphLayer graph;
  Column<BlobState> blobs;
  Column<CommitId> tips;
  Column<OddBlob> odd_blobs;
  BlindTransitions blind_transitions;
};

/// The frozen layer. In a draft that was thawed or is of a new index, it is empty and `file` is null.
struct FrozenState : StateLayer {
  FrozenState() = default;
  explicit FrozenState(std::shared_ptr<const CheckedFile> stored);

  std::shared_ptr<const CheckedFile> file;
  FrozenOrder date_order;
  FrozenOrder walk_order;
  std::uint32_t kinds = 0;  ///< Bit k is set if some frozen blob has kind k.
};

/// The state in memory, for an update to work on.
struct StateDraft {
  FrozenState frozen;
  CommitGraph graph;  ///< It holds the commits that are not frozen.
  BlobStates blobs;
  std::vector<Transition> blind_transitions;  ///< These are the transitions of blind blobs in those commits.
  std::vector<CommitId> tips;
  std::uint64_t max_file_size = 0;
  Rewrites rewrites;
  std::vector<MissingTree> missing_trees;
  /// Commits whose stored parents or changes are wrong. Each is read again as soon as a tip reaches it.
  std::vector<CommitId> stale;
  std::vector<AttributeFile> attribute_files;  ///< They are sorted by blob.

  /// Moves the frozen commits and blobs into the draft, so that all may change. write_state() will then write
  /// a new frozen layer. It does nothing if there is no frozen layer.
  void thaw();
};

/// The state as it is stored, with both layers. Several threads may read it at once.
class State {
 public:
  struct Header {
    std::uint64_t max_file_size = 0;
    UnsearchedObjects unsearched;
    std::uint16_t shallow = 0;
    std::uint16_t lacks_objects = 0;  ///< It is 1 if any object is missing, even where no ref reaches.
    std::uint32_t kinds = 0;          ///< Bit k is set if some blob has kind k.
  };
  /// Gives a blob a state in place of the one that was stored for it before.
  struct ChangedBlob {
    BlobId blob{};
    BlobState state;
  };

  /// Makes the state of an index without commits, which has no files.
  State() = default;
  /// Opens a recent layer on top of the frozen one that it was written for.
  State(FrozenState frozen, std::shared_ptr<const CheckedFile> recent);

  /// Returns the file of the recent layer, or null if there is none.
  const CheckedFile* file() const { return file_.get(); }
  const CheckedFile* frozen_file() const { return frozen_.file.get(); }
  const Header& header() const { return header_; }
  /// Returns whether any blob is of this kind, even one that no ref reaches.
  bool has(BlobKind kind) const { return (header_.kinds >> raw(kind) & 1) != 0; }

  const Graph& graph() const { return graph_; }
  /// These return the commits that the refs reach, as `git log --all` lists them with --date-order and
  /// without.
  const Order& date_order() const { return date_order_; }
  const Order& walk_order() const { return walk_order_; }

  /// Returns the number of blobs.
  std::uint32_t blobs() const { return frozen_.blobs.size() + recent_.blobs.size(); }
  BlobState blob(BlobId blob) const;
  /// Returns the blobs whose content is not searched, sorted by id, including those that no ref reaches.
  std::vector<OddBlob> odd_blobs() const;
  /// These return the transitions of blind blobs (see odd_blobs.hpp) at one path, and in one commit.
  std::vector<Transition> blind_transitions_at(PathId path) const;
  std::vector<Transition> blind_transitions_in(CommitId commit) const;

  /// These return copies of what StateDraft has under the same names.
  std::vector<CommitId> tips() const { return recent_.read_tips(); }
  Rewrites rewrites() const;
  std::vector<CommitId> stale() const;
  std::vector<MissingTree> missing_trees() const;
  std::vector<AttributeFile> attribute_files() const { return attribute_files_.all(); }
  /// Returns a draft for the next state. It copies the recent layer, and shares the frozen one.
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

/// Reads a state of format 1, which is one file, into a draft that has no frozen layer.
StateDraft read_unlayered_state(const CheckedFile& file);

}  // namespace stoa::git
