// Repositories for tests. Whatever goes wrong in setting one up throws, which fails the test.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/process.hpp"

namespace stoa::test {

/// Paths and their new contents. std::nullopt deletes a file.
using Files = std::map<std::string, std::optional<std::string>>;

/// One commit of a history to load.
struct PlannedCommit {
  std::string branch;
  std::vector<std::size_t> parents;  ///< Places in the same list.
  Files files;                       ///< Against the first parent.
};
using PlannedHistory = std::vector<PlannedCommit>;

/// A new folder, removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// A repository on branch main in a temporary folder, which is also HOME and is not inside any repository.
/// Programs see none of the user's settings, and each run of git is dated a minute after the one before.
class ScratchRepo {
 public:
  explicit ScratchRepo(const Arguments& init_options = {});

  /// The repository `name` in the same temporary folder. It is created unless that folder exists.
  ScratchRepo beside(const std::string& name, const Arguments& init_options = {}) const;
  /// A clone beside this one, by a URL, so that --depth and --filter work.
  ScratchRepo clone(const std::string& name, const Arguments& options = {});

  const std::filesystem::path& path() const { return path_; }
  const std::filesystem::path& home() const { return home_->path(); }
  /// What every program gets. Tests may change it.
  Environment& environment() { return environment_; }
  /// Moves the date of later commits.
  void shift_clock(std::int64_t seconds) { clock_ += seconds; }

  /// The output of a run of git that must succeed, without its last line break.
  std::string git(const Arguments& arguments, const std::string& input = {});
  void write(const Files& files) const;
  /// Commits the work tree with these changes, and returns the commit's id.
  std::string commit(const Files& files, const Arguments& options = {});
  /// Imports many commits at once, leaving the work tree alone, and returns their ids.
  std::vector<std::string> load(const PlannedHistory& history);

  /// In all of these, `launch.folder` counts from the repository and `launch.environment` adds to its own.
  /// Runs any program.
  Outcome run(const Arguments& command, const Launch& launch = {}) const;
  /// Runs the executable that the variable STOA names.
  Outcome stoa(const Arguments& arguments, const Launch& launch = {}) const;
  Process start_stoa(const Arguments& arguments, const Launch& launch = {}) const;

 private:
  ScratchRepo(std::shared_ptr<TemporaryFolder> home, const std::string& name, const Arguments& init_options);
  Launch completed(Launch launch) const;

  std::shared_ptr<TemporaryFolder> home_;
  std::filesystem::path path_;
  Environment environment_;
  std::int64_t clock_ = 1'600'000'000;
};

/// From now on, the executable's git is this shell script, in which `git` is the real one.
void wrap_git(ScratchRepo& repo, const std::string& script);

std::string read_file(const std::filesystem::path& path);
/// Creates the folders above it too.
void write_file(const std::filesystem::path& path, std::string_view content);

/// The pieces of `text` that end in `terminator`, without it, and any rest.
std::vector<std::string> lines_of(std::string_view text, char terminator = '\n');
bool contains(std::string_view text, std::string_view part);
Arguments joined(Arguments first, const Arguments& second);
/// Lines of code-like text that no other tag gives.
std::string filler(const std::string& tag, int lines = 40);

}  // namespace stoa::test
