#include "gitbridge/repo/tree_object.hpp"

#include <algorithm>
#include <cstdint>

#include <stoa/error.hpp>

#include "base/strings.hpp"

namespace stoa::git {
namespace {

constexpr std::uint32_t type_bits = 0170000;
constexpr std::uint32_t tree_type = 0040000;
constexpr std::uint32_t file_type = 0100000;
constexpr std::uint32_t symbolic_link_type = 0120000;

[[noreturn]] void throw_malformed() {
  throw Error(ErrorCode::git, "a tree object is malformed; run `git fsck`");
}

}  // namespace

std::strong_ordering TreeEntry::order(const TreeEntry& other) const {
  const std::size_t common = std::min(name.size(), other.name.size());
  if (const int result = name.compare(0, common, other.name, 0, common); result != 0) return result <=> 0;
  const auto next_byte = [common](const TreeEntry& entry) {
    if (common < entry.name.size()) return static_cast<unsigned char>(entry.name[common]);
    return static_cast<unsigned char>(entry.kind == Kind::tree ? '/' : '\0');
  };
  if (next_byte(*this) != next_byte(other)) return next_byte(*this) <=> next_byte(other);
  return name.size() <=> other.name.size();  // They differ only if a malformed name holds a slash.
}

void TreeCursor::parse() {
  if (rest_.empty()) return;
  // An entry is its mode in octal, a space, its name, a NUL, and the raw bytes of its id.
  std::uint32_t mode = 0;
  std::size_t at = 0;
  for (; at < rest_.size() && rest_[at] >= '0' && rest_[at] <= '7'; ++at) mode = mode * 8 + (rest_[at] - '0');
  const std::size_t name_end = rest_.find('\0', at);
  if (at == 0 || name_end == std::string_view::npos || rest_[at] != ' ' || name_end == at + 1 ||
      rest_.size() - name_end <= id_size_) {
    throw_malformed();
  }
  const std::uint32_t type = mode & type_bits;
  // Like git, this takes any unknown type for a submodule.
  entry_.kind =
      type == file_type || type == symbolic_link_type ? TreeEntry::Kind::blob : TreeEntry::Kind::submodule;
  if (type == tree_type) entry_.kind = TreeEntry::Kind::tree;
  entry_.is_regular_file = type == file_type;
  entry_.name = rest_.substr(at + 1, name_end - at - 1);
  entry_.id = rest_.substr(name_end + 1, id_size_);
  entry_size_ = name_end + 1 + id_size_;
}

void TreeCursor::skip_common(TreeCursor& other) {
  const std::string_view common = rest_.substr(0, common_prefix(rest_, other.rest_));
  // An id may hold NULs, so the search for the end of each name starts after the id before it.
  std::size_t skipped = 0;
  for (std::size_t name_end = common.find('\0');
       name_end != std::string_view::npos && name_end + id_size_ < common.size();
       name_end = common.find('\0', skipped)) {
    skipped = name_end + 1 + id_size_;
  }
  if (skipped == 0) return;
  for (TreeCursor* cursor : {this, &other}) {
    cursor->rest_.remove_prefix(skipped);
    cursor->parse();
  }
}

}  // namespace stoa::git
