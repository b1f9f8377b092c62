// The first repository that is not done prints as it goes. The output of later ones waits here, up to a
// bound, and beyond that their workers wait.
//
// A limit counts over all, so a later repository cannot know its share. It gets all that is left when it
// starts, and if it then lists more than is left at its turn, it is asked again.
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

constexpr std::size_t most_waiting_bytes = std::size_t{32} << 20;
/// Each may need a first index's memory.
constexpr unsigned most_workers = 16;
constexpr int progress_milliseconds = 100;

struct Turn {
  Job job;
  bool is_started = false;
  std::vector<Frame> frames;  ///< Not yet printed.
  std::vector<Target> submodules;
  std::optional<Answer> answer;
};
using Turns = std::list<Turn>;

struct Seat {
  std::unique_ptr<Worker> worker;
  std::optional<Turns::iterator> turn;
};

class Round {
 public:
  Round(const ManyOptions& options, const Question& question, Output& output)
      : question_(question),
        output_(output),
        submodules_(options.submodules),
        left_(question.limit),
        progress_(question.progress, output) {
    for (Target& target : targets_of(options)) turns_.push_back({Job{std::move(target)}});
    const unsigned wanted = question.workers > 0 ? question.workers : std::min(usable_cores(), most_workers);
    seats_.resize(submodules_ ? wanted : std::min<std::size_t>(wanted, turns_.size()));
  }

  Outcome run() {
    while (print_what_is_due()) {
      start_turns();
      listen();
    }
    progress_.erase();
    if (!has_found_ && question_.tells_of_nothing && searched_ > 0)
      tell("no match in " + (searched_ == 1 ? "1 repository" : grouped(searched_) + " repositories"));
    return has_failed_ ? Outcome::failed : has_found_ ? Outcome::done : Outcome::nothing_found;
  }

 private:
  /// Returns whether to go on.
  bool print_what_is_due() {
    for (; !turns_.empty(); turns_.pop_front()) {
      Turn& turn = turns_.front();
      if (turn.is_started && turn.job.limit != left_ && !(turn.answer && turn.answer->listed <= left_)) {
        if (turn.answer || waiting_bytes_ > most_waiting_bytes) take_back(turns_.begin());
        return true;
      }
      for (const Frame& frame : std::exchange(turn.frames, {})) print(frame, turn.job.target.name);
      if (!turn.answer) return true;
      ++done_;
      has_printed_own_ = false;
      has_found_ |= turn.answer->outcome == Outcome::done;
      has_failed_ |= turn.answer->outcome == Outcome::failed;
      searched_ +=
          turn.answer->outcome != Outcome::failed && turn.job.target.kind != Target::Kind::absent ? 1 : 0;
      if (left_ != UINT64_MAX) left_ -= turn.answer->listed;
      if (turn.answer->truncated || (has_found_ && question_.first_will_do)) break;
    }
    return false;
  }

  void print(const Frame& frame, const std::string& name) {
    waiting_bytes_ -= frame.bytes.size();
    progress_.erase();
    if (frame.kind == Frame::Kind::message) {
      output_.flush();
      tell(quoted_path(name, false) + ": " + frame.bytes);
    } else if (frame.kind == Frame::Kind::pager) {
      if (!has_printed_) output_.page_through(frame.bytes);
    } else {
      if (has_printed_ && !has_printed_own_) output_.append(question_.separator);
      has_printed_ = true;
      has_printed_own_ = true;
      is_within_a_row_ = !frame.bytes.ends_with('\n');
      output_.append(frame.bytes);
    }
  }

  /// It is as if the turn had not been started.
  void take_back(Turns::iterator turn) {
    for (Seat& seat : seats_) {
      if (seat.turn == turn) seat = {};
    }
    for (const Frame& frame : turn->frames) waiting_bytes_ -= frame.bytes.size();
    *turn = {{std::move(turn->job.target)}};
  }

  void start_turns() {
    const auto is_free = [](const Seat& seat) { return !seat.turn; };
    if (!turns_.front().is_started && std::ranges::none_of(seats_, is_free)) take_back(*seats_.back().turn);
    for (auto turn = turns_.begin(); turn != turns_.end(); ++turn) {
      if (turn->is_started) continue;
      const auto seat = std::ranges::find_if(seats_, is_free);
      if (seat == seats_.end() || (turn != turns_.begin() && waiting_bytes_ > most_waiting_bytes)) break;
      if (!seat->worker) seat->worker = new_worker();
      seat->turn = turn;
      turn->is_started = true;
      turn->job.limit = left_;
      seat->worker->channel().add(Frame::Kind::job, encoded(turn->job));
      seat->worker->channel().send();
    }
  }

  std::unique_ptr<Worker> new_worker() const {
    std::vector<int> others;
    for (const Seat& seat : seats_) {
      if (seat.worker) others.push_back(seat.worker->channel().number());
    }
    return std::make_unique<Worker>(question_, submodules_, static_cast<unsigned>(seats_.size() - 1), others);
  }

  void listen() {
    std::vector<pollfd> polls;
    for (const Seat& seat : seats_) {
      const bool is_heard =
          seat.turn && (seat.turn == turns_.begin() || waiting_bytes_ <= most_waiting_bytes);
      polls.push_back({is_heard ? seat.worker->channel().number() : -1, POLLIN, 0});
    }
    if (!is_within_a_row_)
      progress_.advance_repositories(done_, done_ + turns_.size(), turns_.front().job.target.name);
    output_.flush_if_due();
    if (::poll(polls.data(), polls.size(), progress_milliseconds) <= 0) return;
    for (std::size_t number = 0; number < polls.size(); ++number) {
      if (polls[number].revents != 0) hear(seats_[number]);
    }
  }

  void hear(Seat& seat) {
    const Turns::iterator turn = *seat.turn;
    if (!seat.worker->channel().receive()) {
      seat = {};
      return give_up(*turn);
    }
    while (std::optional<Frame> frame = seat.worker->channel().take()) {
      if (frame->kind == Frame::Kind::submodule) {
        turn->submodules.push_back(job_in(frame->bytes).target);
      } else if (frame->kind == Frame::Kind::answer) {
        turn->answer = answer_in(frame->bytes);
        seat.turn.reset();
        add_submodules(turn);
      } else {
        keep(*turn, std::move(*frame));
      }
    }
  }

  void keep(Turn& turn, Frame frame) {
    waiting_bytes_ += frame.bytes.size();
    turn.frames.push_back(std::move(frame));
  }

  void give_up(Turn& turn) {
    const std::string cause = "the process that searched it was killed, perhaps for want of memory";
    std::string record;
    JsonObject::record(record, "error")
        .string("code", name_of(ErrorCode::internal))
        .string("message", cause)
        .path("repo", turn.job.target.name)
        .end();
    if (question_.json) keep(turn, {Frame::Kind::output, record});
    keep(turn, {Frame::Kind::message, cause});
    turn.answer = {Outcome::failed};
  }

  /// If their parent is asked again, it is truncated, and their turns never come.
  void add_submodules(Turns::iterator parent) {
    const auto next = std::next(parent);
    for (Target& target : std::exchange(parent->submodules, {})) {
      Turn& turn = *turns_.insert(next, {Job{std::move(target)}});
      if (turn.job.target.kind != Target::Kind::absent) continue;
      turn.is_started = true;
      turn.answer = {Outcome::nothing_found};
      keep(turn, {Frame::Kind::message,
                  "this submodule is not present, so it was passed over; `git submodule update --init` "
                  "brings those of HEAD"});
    }
  }

  const Question& question_;
  Output& output_;
  bool submodules_;
  std::uint64_t left_;
  ProgressReport progress_;
  Turns turns_;
  std::vector<Seat> seats_;
  std::size_t waiting_bytes_ = 0;
  std::uint64_t done_ = 0;
  std::uint64_t searched_ = 0;
  bool has_found_ = false;
  bool has_failed_ = false;
  bool has_printed_ = false;
  bool has_printed_own_ = false;  // The first of the turns has.
  bool is_within_a_row_ = false;
};

}  // namespace

Outcome ask_each(const ManyOptions& options, const Question& question, Output& output) {
  if (!options.wanted()) return question.ask({.limit = question.limit}, output).outcome;
  return Round(options, question, output).run();
}

}  // namespace stoa::cli
