#include "gitbridge/scope/author_filter.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/workers.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/repo/mailmap.hpp"
#include "gitbridge/scope/resolved_scope.hpp"

namespace stoa::git {
namespace {

/// The details of this many commits are read at a time, which is a few hundred kilobytes.
constexpr std::uint32_t commits_per_task = 4096;

/// For each author, as "NAME<ADDRESS", the first commit that one thread met.
using FirstCommits = std::unordered_map<std::string, CommitId>;

/// Sets, for each commit that is not no_commit in `first_of`, the first that its thread met of the same
/// author.
std::vector<FirstCommits> group_by_author(const History& history, std::vector<CommitId>& first_of) {
  struct Task {
    const HistoryChunk* chunk;
    Interval ids;
  };
  std::vector<Task> tasks;
  for (const auto& chunk : history.chunks()) {
    for (std::uint32_t begin = chunk->commits().first(); begin < chunk->commits().end();
         begin += commits_per_task) {
      const Interval ids{begin, std::min(begin + commits_per_task, chunk->commits().end())};
      const auto part = std::span(first_of).subspan(ids.begin, ids.size());
      if (std::ranges::any_of(part, [](CommitId first) { return first != no_commit; }))
        tasks.push_back({chunk.get(), ids});
    }
  }
  const unsigned threads = std::min(usable_cores(), limits::searching_threads);
  std::vector<FirstCommits> by_thread(threads);
  share_out(tasks.size(), threads, [&](unsigned worker, std::size_t next) {
    BlockCache cache(1);
    std::string author;
    tasks[next].chunk->read_authors(
        tasks[next].ids, cache, [&](CommitId commit, std::string_view name, std::string_view email) {
          if (first_of[raw(commit)] == no_commit) return;
          author.assign(name).append("<").append(email);
          first_of[raw(commit)] = by_thread[worker].try_emplace(author, commit).first->second;
        });
  });
  return by_thread;
}

/// Returns words that every match of the pattern holds, in any of git's dialects. There are none if it has an
/// operator that could make some of its text optional.
std::vector<std::string_view> required_words(std::string_view pattern) {
  if (pattern.find_first_of("\\[]*+?{}|()\n") != std::string_view::npos) return {};
  std::vector<std::string_view> words;
  // A word ends at an anchor or a dot, and at what git puts between the name and the address.
  for (std::size_t begin = 0; begin < pattern.size();) {
    const std::size_t end = std::min(pattern.find_first_of("^$. \t<>", begin), pattern.size());
    words.push_back(pattern.substr(begin, end - begin));
    begin = end + 1;
  }
  return words;
}

/// Returns false only if git is sure to find none of the patterns in the author, as recorded or as mapped.
bool may_match(const std::string& author, const std::vector<std::string>& patterns, const Mailmap& mailmap) {
  const std::size_t bracket = author.find('<');
  const Mailmap::Person mapped = mailmap.map({author.substr(0, bracket), author.substr(bracket + 1)});
  const std::string all = author + ' ' + mapped.name + ' ' + mapped.email;
  return std::ranges::any_of(patterns, [&](const std::string& pattern) {
    return std::ranges::all_of(required_words(pattern),
                               [&](std::string_view word) { return all.find(word) != std::string::npos; });
  });
}

}  // namespace

void keep_by_authors(std::vector<CommitId>& commits, const std::vector<std::string>& patterns,
                     const Repository& repository, const Snapshot& snapshot) {
  const History& history = snapshot.history;
  std::vector<CommitId> first_of(history.commits(), no_commit);
  for (const CommitId commit : commits) first_of[raw(commit)] = commit;
  const Mailmap mailmap(repository, snapshot.manifest.mailmap);
  ResolvedScope samples{.paths = Pathspec({}, "", {})};
  for (const FirstCommits& firsts : group_by_author(history, first_of)) {
    for (const auto& [author, commit] : firsts) {
      if (may_match(author, patterns, mailmap)) samples.included.push_back(history.name_of(commit));
    }
  }
  Arguments options = {"--no-walk=unsorted"};
  for (const std::string& pattern : patterns) options.push_back("--author=" + pattern);
  std::vector<bool> passes(history.commits());
  for (const CommitId commit : history.find_commits(samples.list_with_git(options)))
    passes[raw(commit)] = true;
  std::erase_if(commits, [&](CommitId commit) { return !passes[raw(first_of[raw(commit)])]; });
}

}  // namespace stoa::git
