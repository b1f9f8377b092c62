#include "engine/segment/layout.hpp"

#include "base/ids.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

// The low bits of a link's first number.
constexpr std::uint64_t starts_line_flag = 1;
constexpr std::uint64_t ends_text_flag = 2;
constexpr std::uint64_t new_parent_flag = 4;
constexpr std::uint64_t trimmed_flag = 8;
constexpr int flag_bits = 4;

/// Differences are taken modulo 2^32, so that no stored number can overflow a sum.
void write_difference(std::uint32_t value, std::uint32_t base, ByteWriter& out) {
  out.signed_number(static_cast<std::int32_t>(value - base));
}

std::uint32_t read_difference(std::uint32_t base, ByteReader& in) {
  return base + static_cast<std::uint32_t>(in.signed_number());
}

void write_link(const Link& link, const Link& last, VersionId id, Offset depth_limit, ByteWriter& out) {
  const bool trimmed = link.shared != safely_shared(link, depth_limit);
  out.number(std::uint64_t{link.offset - last.end()} << flag_bits |
             (link.starts_line ? starts_line_flag : 0) | (link.ends_text ? ends_text_flag : 0) |
             (link.parent != last.parent ? new_parent_flag : 0) | (trimmed ? trimmed_flag : 0));
  if (link.parent != last.parent) out.number(raw(id) - raw(link.parent));
  out.number(link.length);
  if (trimmed) out.number(link.length - link.shared);
  write_difference(link.parent_offset, last.parent_offset + last.length, out);
  write_difference(static_cast<std::uint32_t>(link.line_shift), static_cast<std::uint32_t>(last.line_shift),
                   out);
}

Link read_link(const Link& last, VersionId id, Offset size, Offset depth_limit, ByteReader& in) {
  const std::uint64_t head = in.number();
  if (head >> flag_bits > size - last.end()) throw_damaged("a run lies outside its version");
  Link link;
  link.offset = last.end() + static_cast<Offset>(head >> flag_bits);
  link.starts_line = (head & starts_line_flag) != 0;
  link.ends_text = (head & ends_text_flag) != 0;
  link.parent = (head & new_parent_flag) != 0 ? VersionId{raw(id) - in.number_up_to(raw(id))} : last.parent;
  link.length = in.number_up_to(size - link.offset);
  link.shared = (head & trimmed_flag) != 0 ? link.length - in.number_up_to(link.length)
                                           : safely_shared(link, depth_limit);
  link.parent_offset = read_difference(last.parent_offset + last.length, in);
  link.line_shift =
      static_cast<std::int32_t>(read_difference(static_cast<std::uint32_t>(last.line_shift), in));
  if (link.parent >= id || link.parent_offset > tunables::largest_version)
    throw_damaged("a run has no source");
  return link;
}

/// What the first link is written against.
Link link_before_first(VersionId id) {
  Link link;
  link.parent = VersionId{raw(id) - 1};
  return link;
}

}  // namespace

std::vector<Stretch> Layout::stretches() const {
  std::vector<Stretch> found;
  Offset reached = 0;
  for (const Link& link : links) {
    if (link.shared == 0) continue;
    if (link.offset > 0 || link.parent_offset > 0) found.push_back({reached, link.offset});
    reached = link.offset + link.shared;
  }
  if (reached < size || (size > 0 && !links.back().ends_text)) found.push_back({reached, size});
  return found;
}

void Layout::write(VersionId id, Offset depth_limit, ByteWriter& out) const {
  out.number(size);
  out.number(chain);
  out.number(links.size());
  Link last_link = link_before_first(id);
  for (const Link& link : links) {
    write_link(link, last_link, id, depth_limit, out);
    last_link = link;
  }
  out.number(windows.size());
  Window last;
  for (const Window& window : windows) {
    out.number(window.offset - last.end());
    out.number(window.length);
    write_difference(window.line_base, last.line_base, out);
    last = window;
  }
}

Layout Layout::read(VersionId id, Offset depth_limit, std::uint32_t stored, ByteReader& in) {
  Layout layout;
  layout.size = in.number_up_to(tunables::largest_version);
  layout.chain = in.number32();
  layout.links.resize(in.count());
  Link last_link = link_before_first(id);
  for (Link& link : layout.links) last_link = link = read_link(last_link, id, layout.size, depth_limit, in);
  layout.windows.resize(in.count());
  Window last{.stored = stored};
  for (Window& window : layout.windows) {
    window.offset = last.end() + in.number_up_to(layout.size - last.end());
    window.length = in.number_up_to(layout.size - window.offset);
    window.stored = last.stored + last.length;
    window.line_base = read_difference(last.line_base, in);
    last = window;
  }
  return layout;
}

}  // namespace stoa
