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
  /// Any thread may call these two.
  virtual std::unique_ptr<const CheckedFile> write(const std::string& bytes) = 0;
  virtual Segment write_segment(const std::string& bytes) = 0;
  /// Null unless the files outlive the process.
  virtual Transaction* transaction() = 0;
};

/// For what is searched but must never be stored.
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
  /// Waits for any other writer, and sweeps away what a dead one left, unless that is an unfinished first
  /// index.
  Transaction(std::filesystem::path folder, const disk::Access& access, Progress& progress);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  /// Deletes the files that were written and not committed.
  ~Transaction() override;

  std::unique_ptr<const CheckedFile> write(const std::string& bytes) override;
  Segment write_segment(const std::string& bytes) override;
  Transaction* transaction() override { return this; }

  /// Notes tell the next writer how far a first index came. They outlive a kill, and so do all files written
  /// before them, but not a commit or an error. They are not synced, so a crash may lose the last ones. Those
  /// that a dead writer left, in order, as far as they are whole. Read them before any is added.
  std::vector<std::unique_ptr<const CheckedFile>> read_notes();
  /// One thread at a time may call it.
  void add_note(const std::string& bytes);
  /// Takes over a file that a dead writer left. Throws Error (damaged_index) if there is none with this
  /// identity.
  std::filesystem::path recover(std::uint64_t identity);
  /// Deletes all notes, and the files of dead writers.
  void forget_unfinished_work();

  /// Makes the snapshot the index, with the stamps and settings in its manifest, and deletes all other files.
  /// Its files are from this transaction or from `base`.
  void commit(Snapshot& snapshot, const Manifest& base);

  /// Records whose index the folder holds.
  void claim_for(const std::filesystem::path& repository) const;
  void erase_index() const;

 private:
  template <class Open>
  auto write_and_open(const std::string& bytes, Open open);
  void sweep(const Manifest& live) const;
  void remove_notes(std::uint64_t first) const;

  std::filesystem::path folder_;
  disk::Access access_;
  disk::Lock lock_;
  std::mutex mutex_;
  std::uint64_t next_number_ = 1;
  std::uint64_t notes_ = 0;
  std::vector<std::uint64_t> abandoned_;  // By dead writers.
  std::vector<std::uint64_t> uncommitted_;
  std::map<std::uint64_t, std::uint64_t> numbers_;  // By identity.
};

}  // namespace stoa::git
