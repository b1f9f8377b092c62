// Measures what the depth limit and trimming do to the index of a real history.
//
//   tree_sizes REPOSITORY DEPTH-LIMIT none|grown|all [COMMITS]
//
// On one thread, it indexes all but the last COMMITS first parents of HEAD, and times searches for sampled
// lines. Then it adds those one at a time, each as a segment, and in the end merges these. It works in a
// scratch repository that borrows the objects.
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <random>
#include <string>
#include <vector>

#include <stoa/error.hpp>
#include <stoa/search.hpp>

#include "base/strings.hpp"
#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/repo/process.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace {

using namespace stoa;
using Clock = std::chrono::steady_clock;

std::string output_of_git(const std::vector<std::string>& arguments) {
  git::GitResult result = git::run_git(arguments);
  if (result.status != 0) throw Error(ErrorCode::git, result.reason());
  return std::move(result.output);
}

struct Indexed {
  SegmentSet segments;
  Clock::duration time{};
};

Indexed index_up_to(std::string_view commit, const BuildOptions& options) {
  output_of_git({"update-ref", "refs/heads/measured", std::string(commit)});
  const Clock::time_point start = Clock::now();
  git::Repository repository = git::Repository::discover();
  const git::RepositoryIndex index(repository,
                                   {.updating = {.threads = 1, .building = options, .merges = false}});
  return {index.snapshot().segments, Clock::now() - start};
}

void print(std::string_view title, std::span<const Segment> segments, Clock::duration time) {
  SegmentFigures figures;
  for (const Segment& segment : segments) figures += segment.figures();
  std::cout << title << ": " << figures.leaves << " leaves, " << figures.slots << " slots, "
            << figures.file_bytes << " bytes, " << std::chrono::duration<double>(time).count() << " s\n";
}

/// The same lines whatever the options, as labels do not depend on them.
std::vector<std::string> sampled_lines(const SegmentSet& segments) {
  std::map<Label, VersionId> by_label;
  for (const Segment& segment : segments.all()) {
    for (VersionId id = segment.begin(); id < segment.end(); id = successor(id))
      by_label[segments.label_of(id)] = id;
  }
  const std::vector<std::pair<Label, VersionId>> versions(by_label.begin(), by_label.end());
  std::mt19937 random(1);
  Searcher searcher(segments);
  std::vector<std::string> lines;
  for (int round = 0; round < 1000 && !versions.empty(); ++round) {
    const std::shared_ptr<const Text> text = searcher.text(versions[random() % versions.size()].second);
    std::string_view line =
        text->bytes().substr(text->bytes().rfind('\n', random() % (text->size() + 1)) + 1);
    line = line.substr(0, line.find('\n'));
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
    if (line.size() >= 20 && line.size() <= 200) lines.emplace_back(line);
  }
  return lines;
}

void time_searches(const SegmentSet& segments) {
  struct Discard : HitSink {
    bool take(VersionId /*version*/, std::vector<Hit>&& /*hits*/) override { return true; }
  } sink;
  std::vector<double> times;
  for (const std::string& line : sampled_lines(segments)) {
    const Clock::time_point start = Clock::now();
    Searcher(segments).search(*compile({.snippets = {line}}), sink);
    times.push_back(std::chrono::duration<double, std::milli>(Clock::now() - start).count());
  }
  if (times.empty()) return;
  std::ranges::sort(times);
  std::cout << "searches: " << times.size() << " lines, median " << times[times.size() / 2]
            << " ms, 90th percentile " << times[times.size() * 9 / 10] << " ms\n";
}

void measure(BuildOptions options, const std::vector<std::string_view>& newest_first) {
  const Indexed first = index_up_to(newest_first.back(), options);
  print("first index", first.segments.all(), first.time);
  time_searches(first.segments);
  if (newest_first.size() == 1) return;

  Indexed last = first;
  Clock::duration time{};
  for (std::size_t left = newest_first.size() - 1; left > 0; --left) {
    last = index_up_to(newest_first[left - 1], options);
    time += last.time;
  }
  const std::size_t kept = first.segments.all().size();
  print("updates", last.segments.all().subspan(kept), time);

  const Clock::time_point start = Clock::now();
  std::vector<Segment> merged;
  options.grown_leaves = 0;
  merge_segments(last.segments, kept, options,
                 [&](std::string bytes) { merged.emplace_back(std::move(bytes)); });
  print("merged", merged, Clock::now() - start);
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const std::map<std::string, Trimming> trimmings = {
      {"none", Trimming::none}, {"grown", Trimming::grown}, {"all", Trimming::all}};
  std::string scratch = std::filesystem::temp_directory_path() / "stoa-sizes-XXXXXX";
  if (words.size() < 3 || !trimmings.contains(words[2]) || ::mkdtemp(scratch.data()) == nullptr) {
    std::cerr << "usage: tree_sizes REPOSITORY DEPTH-LIMIT none|grown|all [COMMITS]\n";
    return 2;
  }
  int status = 0;
  try {
    const unsigned long updates = words.size() > 3 ? std::stoul(words[3]) : 0;
    std::filesystem::current_path(words[0]);
    const std::string objects =
        output_of_git({"rev-parse", "--path-format=absolute", "--git-path", "objects"});
    const std::string commits =
        output_of_git({"rev-list", "--first-parent", "-n", std::to_string(updates + 1), "HEAD"});
    std::filesystem::current_path(scratch);
    output_of_git({"init", "--quiet", "--bare"});
    std::ofstream("objects/info/alternates") << objects;
    measure({.depth_limit = static_cast<Offset>(std::stoul(words[1])), .trimming = trimmings.at(words[2])},
            split(commits));
  } catch (const std::exception& error) {
    std::cerr << "tree_sizes: " << error.what() << '\n';
    status = 2;
  }
  std::filesystem::remove_all(scratch);
  return status;
}
