#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "gitbridge/store/location.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

class Transaction;

/// Where an update puts its new files.
class FileStore {
 public:
  virtual ~FileStore() = default;
  /// These two store the bytes as a new file, and return it open. Several threads may call them at once.
  virtual std::unique_ptr<const CheckedFile> write(const std::string& bytes) = 0;
  virtual Segment write_segment(const std::string& bytes) = 0;
  /// Returns the transaction that writes the files, or null if they live only in memory.
  virtual Transaction* transaction() = 0;
};

/// Keeps new files in memory, for what is searched but must never be stored.
class MemoryStore final : public FileStore {
 public:
  std::unique_ptr<const CheckedFile> write(const std::string& bytes) override {
    return std::make_unique<const CheckedFile>(bytes);
  }
  Segment write_segment(const std::string& bytes) override { return Segment(bytes); }
  Transaction* transaction() override { return nullptr; }
};

/// The right to change an index. New files count for nothing until commit() names them in the manifest, so
/// a failure or a kill at any point leaves the last good index. The lock dies with its process.
class Transaction final : public FileStore {
 public:
  /// Creates the folder if need be, and waits for any other writer. Then it deletes what a dead writer left,
  /// unless that is an unfinished first index.
  Transaction(std::filesystem::path folder, const disk::Access& access, Progress& progress);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  /// Deletes the notes, and the files that were written and not committed.
  ~Transaction() override;

  std::unique_ptr<const CheckedFile> write(const std::string& bytes) override;
  Segment write_segment(const std::string& bytes) override;
  Transaction* transaction() override { return this; }

  /// Returns the notes that a dead writer left, in order, up to the first that is missing or damaged, and
  /// deletes the rest. Call it before add_note().
  ///
  /// Notes tell the next writer how far a first index came. They outlive a kill, and so do all files written
  /// before them, but not a commit or an error. They are not synced, so a crash may lose the last ones.
  std::vector<std::unique_ptr<const CheckedFile>> read_notes();
  /// Writes the next note. Only one thread at a time may call it.
  void add_note(const std::string& bytes);
  /// Takes over a file that a dead writer left, so that it can be committed, and returns its path. Throws
  /// Error (damaged_index) if there is none with this identity.
  std::filesystem::path recover(std::uint64_t identity);
  /// Deletes all notes, and those files of dead writers that recover() has not taken over.
  void forget_unfinished_work();

  /// Makes the snapshot the index, and deletes the index's other files. Each of the snapshot's files must
  /// come from this transaction or be named by `base`. It fills in their numbers in the snapshot's manifest,
  /// whose stamps and settings the caller must have set.
  void commit(Snapshot& snapshot, const Manifest& base);

  /// Records in the folder which repository's index it holds.
  void claim_for(const std::filesystem::path& repository) const;
  /// Deletes the manifest, and then all data files and notes.
  void erase_index() const;

 private:
  /// Writes the bytes under the next number, and returns what `open` makes of that file's path.
  template <class Open>
  auto write_and_open(const std::string& bytes, Open open);
  /// Deletes all notes, an unfinished manifest, and the data files that `live` does not name. It also sets
  /// the modes of the files that stay, as the repository's permissions may have changed.
  void sweep(const Manifest& live) const;
  /// Deletes the notes with numbers from `first` on.
  void remove_notes(std::uint64_t first) const;

  std::filesystem::path folder_;
  disk::Access access_;
  disk::Lock lock_;
  std::mutex mutex_;
  std::uint64_t next_number_ = 1;
  std::uint64_t notes_ = 0;               // How many notes were read or added.
  std::vector<std::uint64_t> abandoned_;  // The numbers of the files that dead writers left.
  std::vector<std::uint64_t> uncommitted_;
  std::map<std::uint64_t, std::uint64_t> numbers_;  // The number of each known file, by its identity.
};

}  // namespace stoa::git
