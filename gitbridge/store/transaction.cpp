#include "gitbridge/store/transaction.hpp"

#include <algorithm>
#include <cassert>
#include <charconv>
#include <utility>

#include <stoa/error.hpp>

#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

constexpr std::string_view next_manifest_name = "manifest.next.stoa";
constexpr std::string_view lock_name = "lock.stoa";
constexpr std::string_view stand_in_lock_name = "lock.guest.stoa";

/// Returns the number in the name of a data file, or nothing for any other name. The folder may be one that
/// the user chose, so only names of exactly our form are ever deleted.
std::optional<std::uint64_t> number_in(const std::string& name) {
  std::uint64_t number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  return name == data_file_name(number) ? std::optional(number) : std::nullopt;
}

constexpr std::string_view note_prefix = "note.";

std::string note_name(std::uint64_t number) { return std::string(note_prefix) + data_file_name(number); }

std::optional<std::uint64_t> note_number_in(const std::string& name) {
  return name.starts_with(note_prefix) ? number_in(name.substr(note_prefix.size())) : std::nullopt;
}

/// Opens a file, or returns null if it is absent or damaged. Only with `verifies` are all its pages checked.
std::unique_ptr<const CheckedFile> open_if_sound(const std::filesystem::path& path, bool verifies) {
  try {
    std::unique_ptr<const CheckedFile> file = map_file(path);
    if (file && verifies) file->verify();
    return file;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::damaged_index) throw;
    return nullptr;
  }
}

std::vector<Manifest::File> files_of(const Manifest& manifest) {
  std::vector<Manifest::File> files = manifest.chunks;
  files.insert(files.end(), manifest.segments.begin(), manifest.segments.end());
  files.insert(files.end(), {manifest.state, manifest.frozen_state, manifest.refs});
  return files;
}

}  // namespace

Transaction::Transaction(std::filesystem::path folder, const disk::Access& access, Progress& progress)
    : folder_(std::move(folder)), access_(access) {
  disk::make_folder(folder_, access_);
  lock_ = disk::lock(folder_ / lock_name, folder_ / stand_in_lock_name, access_,
                     [&] { progress.advance(Progress::Phase::waiting, /*done=*/0, /*total=*/0); });
  bool has_notes = false;
  for (const std::string& name : disk::list(folder_)) {
    if (const std::optional<std::uint64_t> number = number_in(name)) abandoned_.push_back(*number);
    has_notes |= note_number_in(name).has_value();
  }
  // So far the list has every data file, live or not. New files get numbers above all of them.
  if (!abandoned_.empty()) next_number_ = std::ranges::max(abandoned_) + 1;
  try {
    const std::optional<Manifest> live = read_manifest(folder_);
    // Notes are of use only while no index of this format is committed. Otherwise nothing is worth keeping.
    if (!has_notes || (live && live->format == Manifest::newest_format)) {
      sweep(live.value_or(Manifest()));
      abandoned_.clear();
    }
    for (const Manifest::File file : files_of(live.value_or(Manifest()))) std::erase(abandoned_, file.number);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::damaged_index) throw;
    abandoned_.clear();  // The commit that mends the index will sweep.
  }
}

Transaction::~Transaction() {
  try {
    if (notes_ > 0) remove_notes(/*first=*/0);
  } catch (const std::exception&) {
    // The next writer finds that their files are gone.
  }
  for (const std::uint64_t number : uncommitted_) {
    try {
      disk::remove(folder_ / data_file_name(number));
    } catch (const std::exception&) {
      continue;  // The next writer sweeps it.
    }
  }
}

template <class Open>
auto Transaction::write_and_open(const std::string& bytes, Open open) {
  std::unique_lock lock(mutex_);
  const std::uint64_t number = next_number_;
  ++next_number_;
  uncommitted_.push_back(number);
  // The file is listed before it exists, so that a failed write is cleaned up too. Threads write side by
  // side.
  lock.unlock();
  const std::filesystem::path path = folder_ / data_file_name(number);
  disk::write_file(path, bytes, access_);
  auto file = open(path);
  if (!file) throw Error(ErrorCode::io, "'" + path.string() + "' was deleted while the index was written");
  lock.lock();
  numbers_[file->identity()] = number;
  return file;
}

std::unique_ptr<const CheckedFile> Transaction::write(const std::string& bytes) {
  return write_and_open(bytes, map_file);
}

Segment Transaction::write_segment(const std::string& bytes) { return *write_and_open(bytes, Segment::open); }

std::vector<std::unique_ptr<const CheckedFile>> Transaction::read_notes() {
  std::vector<std::unique_ptr<const CheckedFile>> notes;
  while (std::unique_ptr<const CheckedFile> note =
             open_if_sound(folder_ / note_name(notes.size()), /*verifies=*/true))
    notes.push_back(std::move(note));
  notes_ = notes.size();
  remove_notes(notes_);
  return notes;
}

void Transaction::add_note(const std::string& bytes) {
  ++notes_;
  disk::write_file(folder_ / note_name(notes_ - 1), bytes, access_, disk::Sync::no);
}

std::filesystem::path Transaction::recover(std::uint64_t identity) {
  // Notes name files by identity, so the abandoned files are opened one by one until it turns up. From then
  // on each counts as this transaction's own. Their pages are checked when they are used.
  while (!numbers_.contains(identity) && !abandoned_.empty()) {
    const std::uint64_t number = abandoned_.back();
    abandoned_.pop_back();
    uncommitted_.push_back(number);
    if (const auto file = open_if_sound(folder_ / data_file_name(number), /*verifies=*/false))
      numbers_[file->identity()] = number;
  }
  if (!numbers_.contains(identity)) throw_damaged("a file is missing or was replaced");
  return folder_ / data_file_name(numbers_[identity]);
}

void Transaction::forget_unfinished_work() {
  remove_notes(/*first=*/0);
  notes_ = 0;
  for (const std::uint64_t number : abandoned_) disk::remove(folder_ / data_file_name(number));
  abandoned_.clear();
}

void Transaction::remove_notes(std::uint64_t first) const {
  for (const std::string& name : disk::list(folder_)) {
    const std::optional<std::uint64_t> number = note_number_in(name);
    if (number && *number >= first) disk::remove(folder_ / name);
  }
}

void Transaction::commit(Snapshot& snapshot, const Manifest& base) {
  assert(snapshot.exists() && snapshot.manifest.format == Manifest::newest_format);
  for (const Manifest::File file : files_of(base)) numbers_.try_emplace(file.identity, file.number);
  const auto named = [&](const auto& file) {
    return Manifest::File{numbers_.at(file.identity()), file.identity()};
  };
  Manifest& manifest = snapshot.manifest;
  manifest.state = named(*snapshot.state.file());
  manifest.frozen_state = named(*snapshot.state.frozen_file());
  manifest.refs = named(snapshot.refs->file());
  manifest.chunks.clear();
  manifest.segments.clear();
  for (const auto& chunk : snapshot.history.chunks()) manifest.chunks.push_back(named(chunk->file()));
  for (const Segment& segment : snapshot.segments.all()) manifest.segments.push_back(named(segment));

  disk::write_file(folder_ / next_manifest_name, manifest.write(), access_);
  // The names of the new files must be on disk before a manifest that needs them can be.
  if (!uncommitted_.empty()) disk::sync_folder(folder_);
  disk::rename(folder_ / next_manifest_name, folder_ / manifest_name);
  // The rename has committed. Whatever fails from here on, the destructor must leave the files alone.
  uncommitted_.clear();
  notes_ = 0;
  // The old files may go only when no crash can bring the old manifest back.
  disk::sync_folder(folder_);
  sweep(manifest);
}

void Transaction::claim_for(const std::filesystem::path& repository) const {
  if (read_small_file(folder_ / owner_name) != repository.native())
    disk::write_file(folder_ / owner_name, repository.native(), access_);
}

void Transaction::erase_index() const {
  disk::remove(folder_ / manifest_name);
  sweep({});
}

void Transaction::sweep(const Manifest& live) const {
  const std::vector<Manifest::File> files = files_of(live);
  for (const std::string& name : disk::list(folder_)) {
    const std::optional<std::uint64_t> number = number_in(name);
    if (name == next_manifest_name || note_number_in(name) ||
        (number && std::ranges::find(files, *number, &Manifest::File::number) == files.end())) {
      disk::remove(folder_ / name);
    } else if (number || name == manifest_name) {
      disk::set_mode(folder_ / name, access_.file_mode);
    }
  }
}

}  // namespace stoa::git
