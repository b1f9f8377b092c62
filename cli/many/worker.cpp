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

namespace stoa::cli {
namespace {

namespace fs = std::filesystem;

/// They speak of the repository in which the command was started, as in a hook.
constexpr std::array local_variables = {"GIT_DIR",
                                        "GIT_WORK_TREE",
                                        "GIT_COMMON_DIR",
                                        "GIT_OBJECT_DIRECTORY",
                                        "GIT_ALTERNATE_OBJECT_DIRECTORIES",
                                        "GIT_INDEX_FILE",
                                        "GIT_QUARANTINE_PATH",
                                        "GIT_GRAFT_FILE",
                                        "GIT_SHALLOW_FILE",
                                        "GIT_PREFIX",
                                        "GIT_IMPLICIT_WORK_TREE",
                                        "GIT_CEILING_DIRECTORIES"};

/// Makes one repository after another the current one.
class Whereabouts {
 public:
  Whereabouts() {
    for (const char* name : local_variables) first_values_.push_back(git::variable(name));
  }

  void enter(Target::Kind kind, const std::string& folder) const {
    if (::chdir(folder.c_str()) != 0)
      throw Error(ErrorCode::io, std::string("cannot change to that folder: ") + std::strerror(errno));
    for (std::size_t number = 0; number < local_variables.size(); ++number) {
      const std::optional<std::string>& value = first_values_[number];
      const bool stays = kind == Target::Kind::current ||
                         (kind == Target::Kind::named && number + 1 == local_variables.size());
      stays&& value ? ::setenv(local_variables[number], value->c_str(), 1)
                    : ::unsetenv(local_variables[number]);
    }
    if (kind == Target::Kind::root)
      ::setenv("GIT_CEILING_DIRECTORIES", fs::current_path().parent_path().c_str(), 1);
    if (kind != Target::Kind::git_dir) return;
    // Its settings may name a work tree that is gone.
    for (const char* name : {"GIT_DIR", "GIT_WORK_TREE"}) ::setenv(name, folder.c_str(), 1);
  }

 private:
  std::vector<std::optional<std::string>> first_values_;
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
      const Answer found = question_.ask(enter(job), output);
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

  Visit enter(const Job& job) const {
    const Target& target = job.target;
    if (target.kind == Target::Kind::unreadable)
      throw Error(ErrorCode::io, "cannot look for repositories there: " + target.folder);
    Visit visit{target.name, job.limit, rivals_};
    if (!target.paths.empty()) {
      whereabouts_.enter(target.top_kind, target.top_folder);
      const git::Repository top = git::Repository::discover();
      visit.superproject = {top.prefix(), top.work_tree(), target.paths};
      if (question_.pathspecs) visit.pathspecs = question_.pathspecs(top);
    }
    whereabouts_.enter(target.kind, target.folder);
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

  // A record has no line break but at its end, where the name goes in. So only whole ones are sent.
  void take_output(std::string_view bytes) override {
    const std::lock_guard lock(mutex_);
    if (!question_.json) return add_and_send(Frame::Kind::output, bytes);
    std::string records;
    for (std::size_t end = bytes.find('\n'); end != std::string_view::npos; end = bytes.find('\n')) {
      records.append(std::exchange(open_record_, {})).append(bytes.substr(0, end)).pop_back();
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
  Whereabouts whereabouts_;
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
