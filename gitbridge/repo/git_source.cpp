#include <algorithm>
#include <charconv>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "gitbridge/repo/object_store.hpp"

namespace stoa::git {
namespace {

class GitSource : public ObjectSource {
 public:
  std::optional<std::uint64_t> size_of(const ObjectId& id) override {
    const std::optional<Header> header = ask(sizes_, "--batch-check", id);
    return header ? std::optional(header->size) : std::nullopt;
  }

  std::optional<Object> read(const ObjectId& id) override {
    const std::optional<Header> header = ask(contents_, "--batch", id);
    if (!header) return std::nullopt;
    // git ends the content with a line break of its own.
    const auto bytes = std::make_shared<const std::string>(contents_->receive(header->size + 1));
    return Object{header->type, std::string_view(*bytes).substr(0, header->size), bytes};
  }

 private:
  struct Header {
    ObjectType type;
    std::uint64_t size;
  };

  static Arguments cat_file(const char* mode) { return {"--no-replace-objects", "cat-file", mode}; }

  /// Asks `server` for an object, after starting it if need be. Returns nothing if the object is absent.
  std::optional<Header> ask(std::optional<GitServer>& server, const char* mode, const ObjectId& id) {
    if (present_ && !std::ranges::binary_search(*present_, id)) return std::nullopt;
    if (!server) server.emplace(cat_file(mode));
    std::string line;
    try {
      server->send(id.hex() + "\n");
      line = server->receive_line();
    } catch (const Error&) {
      // Some gits die when a promised object may not be fetched. From then on, they are not asked for one.
      if (present_) throw;
      server.reset();
      list_present_objects();
      return ask(server, mode, id);
    }
    const std::vector<std::string_view> words = split(line, ' ');  // "ID TYPE SIZE" or "ID missing"
    if (words.size() != 3) return std::nullopt;
    Header header{ObjectType::other, 0};
    if (words[1] == "commit") header.type = ObjectType::commit;
    if (words[1] == "tree") header.type = ObjectType::tree;
    if (words[1] == "blob") header.type = ObjectType::blob;
    std::from_chars(words[2].data(), words[2].data() + words[2].size(), header.size);
    return header;
  }

  void list_present_objects() {
    present_ = parse_ids(git_output({"cat-file", "--batch-all-objects", "--batch-check=%(objectname)"}));
    std::ranges::sort(*present_);
  }

  std::optional<GitServer> sizes_;
  std::optional<GitServer> contents_;
  std::optional<std::vector<ObjectId>> present_;
};

}  // namespace

std::unique_ptr<ObjectSource> git_source() { return std::make_unique<GitSource>(); }

}  // namespace stoa::git
