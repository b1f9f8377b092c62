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

/// Where an update puts its new files.
class FileStore {
 public:
  virtual ~FileStore() = default;
  /// Any thread may call these two.
  virtual std::unique_ptr<const CheckedFile> write(const std::string& bytes) = 0;
  virtual Segment write_segment(const std::string& bytes) = 0;
  /// Whether the files outlive the process.
  virtual bool is_lasting() const = 0;
};

/// For what is searched but must never be stored.
class MemoryStore final : public FileStore {
 public:
  std::unique_ptr<const CheckedFile> write(const std::string& bytes) override {
    return std::make_unique<const CheckedFile>(bytes);
  }
  Segment write_segment(const std::string& bytes) override { return Segment(bytes); }
  bool is_lasting() const override { return false; }
};

/// The right to change an index. New files count for nothing until commit() names them in the manifest, so
/// a failure or a kill at any point leaves the last good index. The lock dies with its process.
class Transaction final : public FileStore {
 public:
  /// Waits for any other writer, and sweeps away what a dead one left.
  Transaction(std::filesystem::path folder, const disk::Access& access, Progress& progress);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  /// Deletes the files that were written and not committed.
  ~Transaction() override;

  std::unique_ptr<const CheckedFile> write(const std::string& bytes) override;
  Segment write_segment(const std::string& bytes) override;
  bool is_lasting() const override { return true; }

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

  std::filesystem::path folder_;
  disk::Access access_;
  disk::Lock lock_;
  std::mutex mutex_;
  std::uint64_t next_number_ = 1;
  std::vector<std::uint64_t> uncommitted_;
  std::map<std::uint64_t, std::uint64_t> numbers_;  // By identity.
};

}  // namespace stoa::git
