// Our reader of packs gives what git does, and leaves whatever is unusual or damaged to another source.
#include <doctest/doctest.h>

#include "gitbridge/repo/object_store.hpp"
#include "tests/gitbridge/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

/// It stands for libgit2, and has no object.
struct EmptySource : git::ObjectSource {
  std::optional<std::uint64_t> size_of(const git::ObjectId& /*id*/) override { return std::nullopt; }
  std::optional<git::Object> read(const git::ObjectId& /*id*/) override { return std::nullopt; }
};

/// A repository with one pack, and the content of each object as git reads it.
struct PackedRepo {
  PackedRepo(const Arguments& init_options, const Arguments& settings, const PlannedHistory& history)
      : repo(init_options) {
    repo.load(history);
    repo.git(joined(settings, {"repack", "-adfq"}));
    const std::string all =
        repo.run({"git", "cat-file", "--batch-all-objects", "--batch=%(objectname) %(objectsize)"}).output;
    for (std::size_t at = 0; at < all.size();) {
      const std::size_t space = all.find(' ', at);
      const std::size_t start = all.find('\n', at) + 1;
      const std::size_t size = std::stoul(all.substr(space + 1, start - space));
      objects[git::ObjectId::from_hex(all.substr(at, space - at)).value()] = all.substr(start, size);
      at = start + size + 1;
    }
  }

  std::filesystem::path file(std::string_view ending) const {
    for (const auto& entry : std::filesystem::directory_iterator(repo.path() / ".git/objects/pack")) {
      if (entry.path().extension() == ending) return entry.path();
    }
    throw std::runtime_error("there is no pack");
  }

  void replace(std::string_view ending, const std::string& bytes) const {
    const std::filesystem::path path = file(ending);
    std::filesystem::remove(path);
    write_file(path, bytes);
  }

  std::unique_ptr<git::ObjectSource> source() const {
    return git::pack_source({repo.path() / ".git/objects"}, objects.begin()->first.bytes().size(),
                            [] { return std::make_unique<EmptySource>(); });
  }

  /// Checks that no object is read wrongly, and returns how many are read at all.
  std::size_t read_all() const {
    const std::unique_ptr<git::ObjectSource> packs = source();
    std::size_t read = 0;
    for (const auto& [id, content] : objects) {
      const std::optional<git::Object> object = packs->read(id);
      if (!object) continue;
      REQUIRE(object->bytes == content);
      REQUIRE(packs->size_of(id) == content.size());
      ++read;
    }
    return read;
  }

  ScratchRepo repo;
  std::map<git::ObjectId, std::string> objects;
};

/// The file is over 64 KiB, so that its deltas have copies of the greatest length.
PlannedHistory with_a_long_file(PlannedHistory history) {
  for (std::size_t number = 0; number < history.size(); ++number)
    history[number].files["long"] = filler("long", 4000) + filler(std::to_string(number), 3);
  return history;
}

TEST_CASE("every object of a pack is read as git reads it, in each form of pack") {
  const PlannedHistory history = with_a_long_file(random_history(81, 20));
  for (const auto& [init_options, settings] : std::vector<std::pair<Arguments, Arguments>>{
           {{}, {}}, {{}, {"-c", "repack.useDeltaBaseOffset=false"}}, {{"--object-format=sha256"}, {}}}) {
    PackedRepo packed(init_options, settings, history);
    CHECK(contains(packed.repo.git({"verify-pack", "-s", packed.file(".idx").string()}), "chain length"));
    CHECK(packed.read_all() == packed.objects.size());

    // This gives every object past the first 100 bytes an offset of 64 bits.
    std::filesystem::remove(packed.file(".idx"));
    packed.repo.git({"index-pack", "--no-rev-index", "--index-version=2,100", packed.file(".pack").string()});
    CHECK(packed.read_all() == packed.objects.size());
  }
}

TEST_CASE("a pack with an index of version 1 is left to libgit2") {
  PackedRepo packed({}, {"-c", "pack.indexVersion=1"}, {{"main", {}, {{"a", "needle\n"}}}});
  CHECK(packed.read_all() == 0);
  CHECK(rows_agree(packed.repo, "needle") == 1);
}

TEST_CASE("a pack that is damaged or cut short gives no wrong object") {
  const PackedRepo packed({}, {},
                          {{"main", {}, {{"a", filler("a", 12)}}}, {"main", {0}, {{"a", filler("a", 11)}}}});
  const std::string pack = read_file(packed.file(".pack"));
  std::size_t with_losses = 0;
  for (std::size_t at = 0; at < pack.size(); ++at) {
    CAPTURE(at);
    std::string damaged = pack;
    damaged[at] = static_cast<char>(damaged[at] ^ 1 << at % 8);
    packed.replace(".pack", damaged);
    with_losses += packed.read_all() < packed.objects.size() ? 1 : 0;
  }
  CHECK(with_losses > pack.size() * 9 / 10);
  for (const char* ending : {".pack", ".idx"}) {
    packed.replace(".pack", pack);
    const std::string whole = read_file(packed.file(ending));
    for (std::size_t size = 0; size < whole.size(); size += 37) {
      packed.replace(ending, whole.substr(0, size));
      REQUIRE(packed.read_all() == 0);
    }
  }
}

}  // namespace
}  // namespace stoa::test
