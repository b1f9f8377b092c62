// The first repository that is not done prints as it goes. The output of later ones waits here, up to a
// bound, and beyond that their workers wait.
//
// A limit counts over all, so a later repository cannot know its share. It gets all that is left when it
// starts, and if it then lists more than is left when it is due, it is asked again.
#include "cli/many/ask_each.hpp"

#include <poll.h>

#include <algorithm>
#include <list>
#include <memory>

#include "base/workers.hpp"
#include "cli/many/worker.hpp"
#include "cli/output/escape.hpp"
#include "cli/output/figures.hpp"
#include "cli/output/json_object.hpp"
#include "cli/views/progress.hpp"

namespace stoa::cli {
namespace {

/// Past this much output that is not yet due, only the first task's worker is read from.
constexpr std::size_t most_waiting_bytes = std::size_t{32} << 20;
/// More would risk the memory, as each worker may have to build a first index.
constexpr unsigned most_workers = 16;
constexpr int progress_milliseconds = 100;

/// The work on one repository, and what it has produced so far.
struct Task {
  Job job;
  bool is_started = false;
  std::vector<Frame> frames;  ///< Not yet printed.
  std::vector<Target> submodules;
  std::optional<Answer> answer;
};
using Tasks = std::list<Task>;

/// A place for a worker process, which is started when it first gets a task.
struct WorkerSlot {
  std::unique_ptr<Worker> worker;
  std::optional<Tasks::iterator> task;
};

/// Hands the tasks to the workers, and prints their results in the order of the tasks.
class Scheduler {
 public:
  Scheduler(const ManyOptions& options, const Question& question, Output& output)
      : question_(question),
        output_(output),
        submodules_(options.submodules),
        limit_left_(question.limit),
        progress_(question.progress, output) {
    for (Target& target : targets_of(options)) tasks_.push_back({Job{std::move(target)}});
    const unsigned wanted = question.workers > 0 ? question.workers : std::min(usable_cores(), most_workers);
    slots_.resize(submodules_ ? wanted : std::min<std::size_t>(wanted, tasks_.size()));
  }

  Outcome run() {
    while (print_what_is_due()) {
      start_tasks();
      wait_for_workers();
    }
    progress_.erase();
    if (!has_found_ && question_.tells_of_nothing && searched_ > 0)
      tell("no match in " + (searched_ == 1 ? "1 repository" : grouped(searched_) + " repositories"));
    if (has_failed_) return Outcome::failed;
    return has_found_ ? Outcome::done : Outcome::nothing_found;
  }

 private:
  /// Prints what the first tasks have produced, and drops those that are done. Returns whether there is more
  /// to do.
  bool print_what_is_due() {
    for (; !tasks_.empty(); tasks_.pop_front()) {
      Task& task = tasks_.front();
      // Earlier tasks have used up some of the limit that this one was given. Its output is good only if it
      // turns out to fit into what is left.
      const bool had_larger_limit = task.is_started && task.job.limit != limit_left_;
      const bool is_known_to_fit = task.answer && task.answer->listed <= limit_left_;
      if (had_larger_limit && !is_known_to_fit) {
        if (task.answer || waiting_bytes_ > most_waiting_bytes) restart(tasks_.begin());
        return true;
      }
      for (const Frame& frame : std::exchange(task.frames, {})) print(frame, task.job.target.name);
      if (!task.answer) return true;
      ++done_;
      has_printed_current_ = false;
      has_found_ |= task.answer->outcome == Outcome::done;
      has_failed_ |= task.answer->outcome == Outcome::failed;
      if (task.answer->outcome != Outcome::failed && task.job.target.kind != Target::Kind::absent)
        ++searched_;
      if (limit_left_ != UINT64_MAX) limit_left_ -= task.answer->listed;
      if (task.answer->truncated || (has_found_ && question_.first_will_do)) break;
    }
    return false;
  }

  void print(const Frame& frame, const std::string& name) {
    waiting_bytes_ -= frame.bytes.size();
    progress_.erase();
    if (frame.kind == Frame::Kind::message) {
      output_.flush();
      tell(quoted_path(name, /*beyond_ascii=*/false) + ": " + frame.bytes);
    } else if (frame.kind == Frame::Kind::pager) {
      if (!has_printed_) output_.page_through(frame.bytes);
    } else {
      if (has_printed_ && !has_printed_current_) output_.append(question_.separator);
      has_printed_ = true;
      has_printed_current_ = true;
      output_.append(frame.bytes);
    }
  }

  /// Makes it as if the task had not been started. A worker that is busy with it is killed.
  void restart(Tasks::iterator task) {
    for (WorkerSlot& slot : slots_) {
      if (slot.task == task) slot = {};
    }
    for (const Frame& frame : task->frames) waiting_bytes_ -= frame.bytes.size();
    *task = {{std::move(task->job.target)}};
  }

  /// Gives the tasks that have not been started to the free workers, in order.
  void start_tasks() {
    const auto is_free = [](const WorkerSlot& slot) { return !slot.task; };
    // Nothing can be printed until the first task runs, so it takes the place of another.
    if (!tasks_.front().is_started && std::ranges::none_of(slots_, is_free)) restart(*slots_.back().task);
    for (auto task = tasks_.begin(); task != tasks_.end(); ++task) {
      if (task->is_started) continue;
      const auto slot = std::ranges::find_if(slots_, is_free);
      if (slot == slots_.end() || (task != tasks_.begin() && waiting_bytes_ > most_waiting_bytes)) break;
      if (!slot->worker) slot->worker = new_worker();
      slot->task = task;
      task->is_started = true;
      task->job.limit = limit_left_;
      slot->worker->channel().add(Frame::Kind::job, encoded(task->job));
      slot->worker->channel().send();
    }
  }

  std::unique_ptr<Worker> new_worker() const {
    std::vector<int> others;
    for (const WorkerSlot& slot : slots_) {
      if (slot.worker) others.push_back(slot.worker->channel().number());
    }
    return std::make_unique<Worker>(question_, submodules_, static_cast<unsigned>(slots_.size() - 1), others);
  }

  /// Waits briefly for frames from the workers, and takes them in. It also shows the progress.
  void wait_for_workers() {
    std::vector<pollfd> polls;
    for (const WorkerSlot& slot : slots_) {
      const bool is_read = slot.task && (slot.task == tasks_.begin() || waiting_bytes_ <= most_waiting_bytes);
      polls.push_back({is_read ? slot.worker->channel().number() : -1, POLLIN, 0});
    }
    // Once a repository has begun to print, it may stand within a line, or have printed the last record of
    // all.
    if (!has_printed_current_)
      progress_.advance_repositories(done_, done_ + tasks_.size(), tasks_.front().job.target.name);
    output_.flush_if_due();
    if (::poll(polls.data(), polls.size(), progress_milliseconds) <= 0) return;
    for (std::size_t number = 0; number < polls.size(); ++number) {
      if (polls[number].revents != 0) receive_from(slots_[number]);
    }
  }

  void receive_from(WorkerSlot& slot) {
    const Tasks::iterator task = *slot.task;
    if (!slot.worker->channel().receive()) {
      slot = {};
      return fail_as_killed(*task);
    }
    while (std::optional<Frame> frame = slot.worker->channel().take()) {
      if (frame->kind == Frame::Kind::submodule) {
        task->submodules.push_back(job_in(frame->bytes).target);
      } else if (frame->kind == Frame::Kind::answer) {
        task->answer = answer_in(frame->bytes);
        slot.task.reset();
        add_submodules(task);
      } else {
        hold_back(*task, std::move(*frame));
      }
    }
  }

  void hold_back(Task& task, Frame frame) {
    waiting_bytes_ += frame.bytes.size();
    task.frames.push_back(std::move(frame));
  }

  /// Ends a task whose worker has gone without an answer.
  void fail_as_killed(Task& task) {
    const std::string cause = "the process that searched it was killed, perhaps for want of memory";
    std::string record;
    JsonObject::record(record, "error")
        .string("code", name_of(ErrorCode::internal))
        .string("message", cause)
        .path("repo", task.job.target.name)
        .end();
    if (question_.json) hold_back(task, {Frame::Kind::output, record});
    hold_back(task, {Frame::Kind::message, cause});
    task.answer = {Outcome::failed};
  }

  /// Inserts a task for each submodule right after that of its parent. If the parent has to be asked again,
  /// the limit cuts it short, and so these tasks never come due.
  void add_submodules(Tasks::iterator parent) {
    const auto next = std::next(parent);
    for (Target& target : std::exchange(parent->submodules, {})) {
      Task& task = *tasks_.insert(next, {Job{std::move(target)}});
      if (task.job.target.kind != Target::Kind::absent) continue;
      task.is_started = true;
      task.answer = {Outcome::nothing_found};
      hold_back(task, {Frame::Kind::message,
                       "this submodule is not present, so it was passed over; `git submodule update --init` "
                       "brings those of HEAD"});
    }
  }

  const Question& question_;
  Output& output_;
  bool submodules_;
  std::uint64_t limit_left_;
  ProgressReport progress_;
  Tasks tasks_;
  std::vector<WorkerSlot> slots_;
  std::size_t waiting_bytes_ = 0;
  std::uint64_t done_ = 0;
  std::uint64_t searched_ = 0;
  bool has_found_ = false;
  bool has_failed_ = false;
  bool has_printed_ = false;
  bool has_printed_current_ = false;  ///< Whether the first task has printed anything.
};

}  // namespace

Outcome ask_each(const ManyOptions& options, const Question& question, Output& output) {
  if (!options.wanted()) return question.ask({.limit = question.limit}, output).outcome;
  return Scheduler(options, question, output).run();
}

}  // namespace stoa::cli
