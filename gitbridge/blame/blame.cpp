#include "gitbridge/blame/blame.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_map>

#include "base/workers.hpp"
#include "gitbridge/blame/blame_step.hpp"

namespace stoa::git {
namespace {

/// A further thread pays from this many stands in one round.
constexpr std::size_t stands_per_thread = 4;

class Blamer {
 public:
  Blamer(Tracker& tracker, const BlameRules& rules, std::size_t lines)
      : tracker_(tracker), graph_(tracker.scoped().graph()), rules_(rules), origins_(lines, {no_commit}) {}

  void add(std::uint32_t index, const LinePlace& place, const Passage& passage) {
    waiting_in(place.path, tracker_.steps().stands()[place.path].stand_of(place.commit))
        .push_back({index, passage});
  }

  std::vector<LinePlace> run() && {
    while (!waiting_.empty()) {
      std::vector<Question> questions = carry_all();
      answer_all(questions);
      for (const Question& question : questions) {
        for (const Answer& answer : question.answers) take(answer);
      }
    }
    return std::move(origins_);
  }

 private:
  struct Line {
    std::uint32_t index = 0;
    Passage passage;
  };
  using Lines = std::vector<Line>;

  /// A line is blamed on a place, or else goes on from there with a passage.
  struct Answer {
    std::uint32_t index = 0;
    LinePlace place;
    std::optional<Passage> passage;
  };
  /// The lines of one stand that no common part carries.
  struct Question {
    LinePlace file;
    const std::vector<Stands::Source>* sources = nullptr;
    Lines lines;
    std::vector<Answer> answers;
  };

  /// As a rule the lines have come in a few lists, each in order.
  static void sort_by_place(Lines& lines) {
    const auto begin_of = [](const Line& line) { return line.passage.begin; };
    constexpr int most_merged = 8;
    auto sorted_end = std::ranges::is_sorted_until(lines, {}, begin_of);
    for (int merged = 0; sorted_end != lines.end() && merged < most_merged; ++merged) {
      const auto next_end = std::ranges::is_sorted_until(sorted_end, lines.end(), {}, begin_of);
      std::ranges::inplace_merge(lines.begin(), sorted_end, next_end, {}, begin_of);
      sorted_end = next_end;
    }
    if (sorted_end != lines.end()) std::ranges::sort(lines, {}, begin_of);
  }

  Lines& waiting_in(PathId path, std::uint32_t stand) {
    if (stand == Stands::none) throw_damaged("a file's changes do not add up");
    return waiting_[{~graph_.level(tracker_.steps().stands()[path].commit_of(stand)), path, stand}];
  }

  /// Moves the lines that a source has in its common parts to its stand.
  void hand_over(Lines& lines, PathId path, const Stands::Source& source) {
    const std::vector<CommonParts::Part>& parts = source.parts.all();
    Lines carried;
    carried.reserve(lines.size());
    auto part = parts.begin();
    auto left = lines.begin();
    for (const Line& line : lines) {
      while (part != parts.end() && std::next(part) != parts.end() &&
             std::next(part)->begin[new_side] <= line.passage.begin)
        ++part;
      if (part != parts.end() && part->carries(new_side, line.passage)) {
        carried.push_back({line.index, part->carried(new_side, line.passage)});
      } else {
        *left = line;
        ++left;
      }
    }
    lines.erase(left, lines.end());
    if (carried.empty()) return;
    Lines& waiting = waiting_in(path, source.stand);
    if (waiting.empty()) {
      waiting = std::move(carried);
    } else {
      waiting.insert(waiting.end(), carried.begin(), carried.end());
    }
  }

  std::vector<Question> carry_all() {
    std::vector<Question> questions;
    while (!waiting_.empty()) {
      auto next = waiting_.extract(waiting_.begin());
      const auto [inverted_level, path, stand] = next.key();
      Lines& lines = next.mapped();
      sort_by_place(lines);
      Stands& stands = tracker_.steps().stands()[path];
      const std::vector<Stands::Source>& sources = stands.sources_of(stand);
      for (const Stands::Source& source : sources) hand_over(lines, path, source);
      if (!lines.empty())
        questions.push_back(
            {{stands.commit_of(stand), path, stands.blob_of(stand)}, &sources, {lines.begin(), lines.end()}});
    }
    return questions;
  }

  /// Finding a line beside an edit would take a read, but the common part that holds it tells as well.
  static Passage passage_of(const LinePlace& earlier, const Line& line, const Question& question,
                            LineSteps& steps) {
    for (const Stands::Source& source : *question.sources) {
      const std::optional<Passage> passage =
          source.parent == earlier.commit ? source.parts.carry_loosely(new_side, line.passage) : std::nullopt;
      if (passage && earlier.path == question.file.path && passage->line == earlier.line) return *passage;
    }
    return steps.passage_of(earlier);
  }

  void answer(Question& question, LineSteps& steps) const {
    for (const Line& line : question.lines) {
      LinePlace place = question.file;
      place.line = line.passage.line;
      if (question.sources->size() > 1)
        steps.reader().read(place.blob)->add_window(place.line, line.passage.begin, {});
      const std::optional<LinePlace> earlier = blame_step(steps, place, rules_);
      if (!earlier) question.answers.push_back({line.index, place});
      for (std::uint32_t next = 0; earlier && next < earlier->count; ++next) {
        const LinePlace piece{earlier->commit, earlier->path, earlier->blob, earlier->line + next};
        question.answers.push_back({line.index, piece, passage_of(piece, line, question, steps)});
      }
    }
  }

  // A thread keeps the diffs that it has made, so a commit goes to the one that had it before.
  void answer_all(std::vector<Question>& questions) {
    const auto threads = static_cast<unsigned>(
        std::clamp<std::size_t>(questions.size() / stands_per_thread, 1, rules_.threads));
    used_threads_ = std::max(used_threads_, threads);
    tracker_.prepare_threads(used_threads_);
    std::vector<std::vector<Question*>> known(used_threads_);
    std::vector<std::pair<Question*, unsigned*>> unknown;
    for (Question& question : questions) {
      const auto [thread, is_new] = threads_of_commits_.try_emplace(question.file.commit, no_thread);
      if (is_new) {
        unknown.emplace_back(&question, &thread->second);
      } else {
        known[thread->second == no_thread ? 0 : thread->second].push_back(&question);
      }
    }
    std::atomic<std::size_t> next = 0;
    share_out(used_threads_, threads, [&](unsigned /*worker*/, std::size_t thread) {
      LineSteps& steps = tracker_.steps_of(static_cast<unsigned>(thread));
      for (Question* question : known[thread]) answer(*question, steps);
      for (std::size_t taken = next++; taken < unknown.size(); taken = next++) {
        *unknown[taken].second = static_cast<unsigned>(thread);
        answer(*unknown[taken].first, steps);
      }
    });
  }

  void take(const Answer& answer) {
    if (answer.passage) return add(answer.index, answer.place, *answer.passage);
    // A joined line is followed in all its pieces, and the latest change to any counts.
    LinePlace& origin = origins_[answer.index];
    const auto lateness = [&](const LinePlace& place) {
      return std::tuple(graph_.level(place.commit), graph_.time(place.commit), ~place.line);
    };
    if (origin.commit == no_commit || lateness(answer.place) > lateness(origin)) origin = answer.place;
  }

  static constexpr unsigned no_thread = UINT32_MAX;

  Tracker& tracker_;
  const Graph& graph_;
  const BlameRules& rules_;
  std::vector<LinePlace> origins_;
  std::map<std::tuple<std::uint32_t, PathId, std::uint32_t>, Lines>
      waiting_;  // The highest level comes first.
  unsigned used_threads_ = 1;
  std::unordered_map<CommitId, unsigned> threads_of_commits_;
};

}  // namespace

std::vector<LinePlace> blame(Tracker& tracker, std::span<const LinePlace> lines, const BlameRules& rules) {
  Blamer blamer(tracker, rules, lines.size());
  for (std::uint32_t index = 0; index < lines.size(); ++index)
    blamer.add(index, lines[index], tracker.steps().passage_of(lines[index]));
  return std::move(blamer).run();
}

std::optional<LinePlace> file_before(LineSteps& steps, const LinePlace& place) {
  const std::vector<CommitId> parents = followed_parents(steps.scoped(), place.commit);
  for (const CommitId parent : parents) {
    if (const BlobId blob = steps.stands()[place.path].blob_in(parent); blob != no_blob)
      return LinePlace{parent, place.path, blob};
  }
  for (const CommitId parent : parents) {
    if (const std::optional<LinePlace> former = steps.diff_of(parent, place.commit)->former_file(place))
      return former;
  }
  return std::nullopt;
}

}  // namespace stoa::git
