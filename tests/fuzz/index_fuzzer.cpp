// The input is a list of edits to the sections of a golden index. Each file then gets right checksums, so
// that the readers behind them are reached. They may answer anything or report damage, but must not crash.
#include <array>
#include <cstdint>
#include <map>

#include <stoa/builder.hpp>
#include <stoa/error.hpp>
#include <stoa/matcher.hpp>
#include <stoa/search.hpp>

#include "engine/segment/segment_reader.hpp"
#include "gitbridge/history/state_writer.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace {

using namespace stoa;
using Sections = std::vector<std::string>;
using Files = std::map<std::uint64_t, Sections>;

constexpr std::uint64_t manifest_number = 0;
/// A forged size is legal up to 512 MiB, and reading that much would only slow the fuzzer.
constexpr Offset largest_version = 1 << 20;

Files golden_files(const std::string& index) {
  const std::filesystem::path folder = std::filesystem::path(STOA_FIXTURES) / index;
  Files files;
  for (const std::string& name : disk::list(folder)) {
    const auto file = git::map_file(folder / name);
    Sections& sections = files[name == git::manifest_name ? manifest_number : std::stoull(name)];
    for (const Section& section : file->sections()) sections.emplace_back(section.bytes());
  }
  return files;
}

std::string bytes_for(const Sections& sections) {
  CheckedFileWriter writer;
  for (const std::string& section : sections) writer.add(section);
  return std::move(writer).finish();
}

std::unique_ptr<const CheckedFile> sealed(const Sections& sections) {
  return std::make_unique<const CheckedFile>(bytes_for(sections));
}

void apply_edits(std::string_view edits, Files& files) {
  for (; edits.size() >= 5; edits.remove_prefix(5)) {
    const auto byte = [&](std::size_t at) {
      return static_cast<std::size_t>(static_cast<unsigned char>(edits[at]));
    };
    Sections& sections =
        std::next(files.begin(), static_cast<std::ptrdiff_t>(byte(0) % files.size()))->second;
    std::string& section = sections[byte(1) % sections.size()];
    const std::size_t at = (byte(2) << 8 | byte(3)) % (section.size() + 1);
    if (byte(0) >= 240) section.resize(at);
    if (byte(0) < 240) section.replace(at, 1, 1, edits[4]);
  }
}

void use_segments(const SegmentSet& segments) {
  Searcher searcher(segments);
  for (const VersionId version : searcher.versions_with({})) {
    if (segments.segment_of(version).reader().record(version).size() > largest_version) return;
  }
  struct Sink : HitSink {
    bool take(VersionId /*version*/, std::vector<Hit>&& /*hits*/) override { return true; }
  } sink;
  for (const char* snippet : {"e", "open(path, m", "needle();\n  return"}) {
    const auto matcher = compile({.snippets = {snippet}});
    searcher.search(*matcher, sink);
    searcher.search(*matcher, searcher.look_up({}), sink);
  }
  if (!segments.all().empty())
    merge_segments(segments, segments.all().size() - 1, {.grown_leaves = 0}, [](const std::string&) {});
}

void use_history(const git::Snapshot& snapshot) {
  for (const git::Transition& transition : snapshot.history.all_transitions()) {
    snapshot.history.find_commit(snapshot.history.name_of(transition.commit));
    snapshot.history.find_path(snapshot.history.name_of(transition.path));
    snapshot.history.details_of(transition.commit);
    snapshot.history.transitions_of(transition.blob);
    snapshot.history.edits_in(transition.commit);
    snapshot.history.blobs_at(transition.path);
    const git::Graph& graph = snapshot.state.graph();
    const git::Intervals below = git::union_of({graph.subtree(transition.commit).parts[0]});
    snapshot.state.date_order().timeline(below);
    snapshot.state.blind_transitions_in(transition.commit);
    graph.merges_leaving(below);
    graph.children(transition.commit);
    graph.descendants(transition.commit);
  }
  write_state(snapshot.state.draft(), snapshot.history, {.recent_commits = 0},
              [](const std::string& bytes) { return std::make_unique<const CheckedFile>(bytes); });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::array<Files, 2> golden = {golden_files("index-1"), golden_files("index-2")};
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  Files files = golden[size % golden.size()];
  apply_edits(input, files);
  try {
    git::Manifest manifest = git::Manifest::read(*sealed(files[manifest_number]));
    const auto open = [&](std::uint64_t number) { return sealed(files[number]); };
    for (git::Manifest::File* file : {&manifest.state, &manifest.frozen_state, &manifest.refs}) {
      if (file->number != 0) file->identity = open(file->number)->identity();
    }
    for (auto* list : {&manifest.chunks, &manifest.segments}) {
      for (git::Manifest::File& file : *list) file.identity = open(file.number)->identity();
    }
    const git::Snapshot snapshot = git::Snapshot::assemble(
        manifest, {open, [&](std::uint64_t number) { return Segment(bytes_for(files[number])); }});
    use_history(snapshot);
    use_segments(snapshot.segments);
    CheckedFile(std::string(input) + "git-stoa").sections();
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
