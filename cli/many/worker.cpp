#include "cli/many/worker.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <system_error>

#include "base/system.hpp"
#include "cli/output/json_object.hpp"
#include "cli/output/records.hpp"
#include "gitbridge/index/submodules.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/repository.hpp"

namespace stoa::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* ceiling_variable = "GIT_CEILING_DIRECTORIES";
/// It holds the settings of `git -c`, which overrule all others.
constexpr const char* settings_variable = "GIT_CONFIG_PARAMETERS";

/// Says what to do about safe.bareRepository in a repository that --repo names.
enum class BareSetting { obey, overrule };

void set_variable(const char* name, const std::optional<std::string>& value) {
  if (value) {
    ::setenv(name, value->c_str(), /*overwrite=*/1);
  } else {
    ::unsetenv(name);
  }
}

/// Makes one repository after another the current one, by the folder and the environment of this process.
class RepositorySwitch {
 public:
  RepositorySwitch() {
    for (const char* name : git::local_variables) first_values_.push_back(git::variable(name));
  }

  /// Throws Error (io) if the folder cannot be entered.
  void enter(Target::Kind kind, const std::string& folder, BareSetting bare) const {
    if (::chdir(folder.c_str()) != 0)
      throw Error(ErrorCode::io, std::string("cannot change to that folder: ") + std::strerror(errno));
    for (std::size_t number = 0; number < git::local_variables.size(); ++number)
      set_variable(git::local_variables[number],
                   kind == Target::Kind::current ? first_values_[number] : std::nullopt);
    set_variable(ceiling_variable, ceiling_for(kind));
    std::optional<std::string> settings = first_settings_;
    // GIT_DIR would get past that setting too, but also past git's check of who owns the repository.
    if (kind == Target::Kind::named_root && bare == BareSetting::overrule)
      settings = (settings && !settings->empty() ? *settings + ' ' : "") + "'safe.bareRepository=all'";
    set_variable(settings_variable, settings);
    if (kind == Target::Kind::git_dir) {
      // Its settings may name a work tree that is gone.
      for (const char* name : {"GIT_DIR", "GIT_WORK_TREE"}) set_variable(name, folder);
    }
  }

 private:
  /// Returns the folders at which git must stop its search for a repository around the current folder.
  std::optional<std::string> ceiling_for(Target::Kind kind) const {
    if (kind == Target::Kind::root || kind == Target::Kind::named_root)
      return fs::current_path().parent_path().string();
    return kind == Target::Kind::git_dir ? std::nullopt : first_ceiling_;
  }

  // These are the values with which the command was started.
  std::vector<std::optional<std::string>> first_values_;
  std::optional<std::string> first_ceiling_ = git::variable(ceiling_variable);
  std::optional<std::string> first_settings_ = git::variable(settings_variable);
};

/// Returns the value of Target::paths for a submodule of `parent`.
std::vector<std::string> places_of(const git::Submodule& submodule, const Target& parent) {
  std::vector<std::string> places;
  for (const std::string& above : parent.paths.empty() ? std::vector<std::string>{""} : parent.paths) {
    places.push_back(above + submodule.path + '/');
    for (const std::string& former : submodule.former_paths) places.push_back(above + former + '/');
  }
  return places;
}

/// Runs in a worker's process. It answers jobs, and sends all that they print to the process that started it.
class Visitor final : Relay {
 public:
  Visitor(const Question& question, bool submodules, unsigned rivals, FrameChannel channel)
      : question_(question), submodules_(submodules), rivals_(rivals), channel_(std::move(channel)) {}

  void serve() {
    print_through(*this);
    do {
      while (const std::optional<Frame> frame = channel_.take()) {
        channel_.add(Frame::Kind::answer, encoded(answer(job_in(frame->bytes))));
        send();
      }
    } while (channel_.receive());
  }

 private:
  Answer answer(const Job& job) {
    name_field_.clear();
    if (question_.json) JsonObject::resume(name_field_).path("repo", job.target.name);
    Output output;
    try {
      const Answer found = ask(job, output);
      output.finish();
      if (submodules_ && !found.truncated) list_submodules(job.target);
      return found;
    } catch (const std::exception&) {
      const Error error = current_error();
      if (question_.json) output.append(error_record(error.code(), error.what()));
      output.finish();
      tell(error.what());
      return {Outcome::failed};
    }
  }

  /// A repository that --repo names is explicit in the sense of safe.bareRepository. The setting is overruled
  /// only once git has refused, because the index notes the settings, and must be updated when they differ.
  Answer ask(const Job& job, Output& output) const {
    try {
      return question_.ask(enter(job, BareSetting::obey), output);
    } catch (const Error& error) {
      const bool is_named =
          job.target.kind == Target::Kind::named_root || job.target.top_kind == Target::Kind::named_root;
      const bool is_refused =
          std::string_view(error.what()).find("safe.bareRepository") != std::string_view::npos;
      if (!is_named || !is_refused || !output.take_back()) throw;
    }
    return question_.ask(enter(job, BareSetting::overrule), output);
  }

  /// Makes the job's repository the current one, and returns what the command must know of it.
  Visit enter(const Job& job, BareSetting bare) const {
    const Target& target = job.target;
    if (target.kind == Target::Kind::unreadable)
      throw Error(ErrorCode::io, "cannot look for repositories there: " + target.folder);
    Visit visit{target.name, job.limit, rivals_};
    // A submodule's pathspecs were typed in the repository that was asked, and are read there.
    if (!target.paths.empty()) {
      switch_.enter(target.top_kind, target.top_folder, bare);
      const git::Repository top = git::Repository::discover();
      visit.superproject = {top.prefix(), top.work_tree(), target.paths};
      if (question_.pathspecs) visit.pathspecs = question_.pathspecs(top);
    }
    switch_.enter(target.kind, target.folder, bare);
    return visit;
  }

  void list_submodules(const Target& parent) {
    git::Repository repository = git::Repository::discover();
    const git::RepositoryIndex index(repository, {.update = false});
    const bool is_top = parent.paths.empty();
    for (const git::Submodule& submodule : git::find_submodules(repository, index.snapshot())) {
      const Target::Kind present = submodule.is_checked_out ? Target::Kind::root : Target::Kind::git_dir;
      const Target target{.kind = submodule.folder.empty() ? Target::Kind::absent : present,
                          .name = parent.name == "." ? submodule.path : parent.name + '/' + submodule.path,
                          .folder = submodule.folder.string(),
                          .top_folder = is_top ? parent.folder : parent.top_folder,
                          .top_kind = is_top ? parent.kind : parent.top_kind,
                          .paths = places_of(submodule, parent)};
      channel_.add(Frame::Kind::submodule, encoded(Job{target}));
    }
  }

  // Each JSON record gains the repository's name at its end, which is its only line break. So only whole
  // records are sent.
  void take_output(std::string_view bytes) override {
    const std::lock_guard lock(mutex_);
    if (!question_.json) return add_and_send(Frame::Kind::output, bytes);
    std::string records;
    for (std::size_t end = bytes.find('\n'); end != std::string_view::npos; end = bytes.find('\n')) {
      records.append(std::exchange(open_record_, {})).append(bytes.substr(0, end));
      records.pop_back();  // The closing brace goes after the name.
      records.append(name_field_).append("}\n");
      bytes.remove_prefix(end + 1);
    }
    open_record_ += bytes;
    if (!records.empty()) add_and_send(Frame::Kind::output, records);
  }

  void take_pager(std::string_view command) override { channel_.add(Frame::Kind::pager, command); }

  void take_message(std::string_view message) override {
    const std::lock_guard lock(mutex_);
    add_and_send(Frame::Kind::message, message);
  }

  void add_and_send(Frame::Kind kind, std::string_view bytes) {
    channel_.add(kind, bytes);
    send();
  }

  void send() {
    if (!channel_.send()) std::_Exit(0);
  }

  const Question& question_;
  bool submodules_;
  unsigned rivals_;
  FrameChannel channel_;
  RepositorySwitch switch_;
  std::string name_field_;
  std::string open_record_;
  std::mutex mutex_;  // An update may tell something from any of its threads.
};

}  // namespace

Worker::Worker(const Question& question, bool submodules, unsigned rivals, std::span<const int> others) {
  std::array<disk::Descriptor, 2> ends = system::socket_pair();
  process_ = ::fork();
  if (process_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (process_ > 0) {
    channel_.emplace(std::move(ends[0]));
    return;
  }
  ends[0] = disk::Descriptor();
  for (const int other : others) ::close(other);
  try {
    Visitor(question, submodules, rivals, FrameChannel(std::move(ends[1]))).serve();
  } catch (...) {
    std::_Exit(1);
  }
  std::_Exit(0);
}

Worker::~Worker() {
  ::kill(process_, SIGKILL);
  while (::waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace stoa::cli
