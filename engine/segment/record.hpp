// The stored form of a version's layout, with the list of its children. docs/format.md specifies it.
//
// Runs and hunks are rows of fixed width, so a record is searched where it lies. That matters because the
// versions that cost most are those of generated files: a catalogue of translations has thousands of runs in
// each, of which a search needs the few around its matches. Finding the run of a position takes a binary
// search, and passing over a run that holds no match takes three loads.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/ids.hpp"
#include "base/packed_rows.hpp"
#include "engine/segment/layout.hpp"
#include "engine/tunables.hpp"

namespace stoa {

/// A view of one record, valid as long as its bytes. Any member may throw Error (damaged_index).
class Record {
 public:
  /// This many bytes after a record must be readable.
  static constexpr std::size_t overhang = PackedRows<1>::overhang;

  /// What a record does not repeat, as its segment knows it.
  struct Context {
    VersionId id{};
    Offset depth_limit = 0;
    std::uint32_t stored =
        0;  ///< The version's hunks lie one after the other from here in the segment's text.
  };

  /// Appends the record of a version. Its children must be sorted.
  static void write(const Layout& layout, std::span<const VersionId> children, const Context& context,
                    ByteWriter& out);

  /// `bytes` are the record and its overhang.
  Record(std::string_view bytes, const Context& context)
      : context_(context),
        rest_(bytes.substr(0, bytes.size() - overhang)),
        header_(rest_.word<Header>()),
        runs_(header_.run_shape, header_.runs, rest_),
        hunks_(header_.hunk_shape, header_.hunks, rest_) {
    if (header_.size > tunables::largest_version) throw_damaged("a version is too large");
  }

  VersionId id() const { return context_.id; }
  Offset size() const { return header_.size; }
  std::uint32_t chain() const { return ByteReader(rest_).number32(); }
  std::uint32_t runs() const { return runs_.size(); }
  std::uint32_t hunks() const { return hunks_.size(); }

  /// These return a part of run(), which is quicker and checks nothing.
  [[gnu::always_inline]] VersionId parent_of(std::uint32_t run) const {
    return VersionId{raw(context_.id) - 1 - runs_.at(run, parent_column)};
  }
  [[gnu::always_inline]] ByteRange source_of(std::uint32_t run) const {
    const Offset begin = unpack_difference(runs_.at(run, source_column), runs_.at(run, offset_column));
    return {begin, begin + runs_.at(run, length_column)};
  }

  /// Returns a run, whose number must be less than runs().
  [[gnu::always_inline]] StoredRun run(std::uint32_t number) const {
    const ByteRange source = source_of(number);
    const std::uint32_t flags = runs_.at(number, flags_column);
    StoredRun run{
        {runs_.at(number, offset_column), source.end - source.begin, parent_of(number), source.begin}};
    run.starts_line = (flags & starts_line_flag) != 0;
    run.ends_text = (flags & ends_text_flag) != 0;
    run.shared = unpack_difference(runs_.at(number, shared_column), safely_shared(run, context_.depth_limit));
    run.line_shift = static_cast<std::int32_t>(unpack_difference(runs_.at(number, line_shift_column), 0));
    if (std::uint64_t{run.offset} + run.length > size() || run.shared > run.length ||
        run.parent >= context_.id || run.parent_offset > tunables::largest_version)
      throw_damaged("a run lies outside its version or its parent");
    return run;
  }

  /// Returns a hunk, whose number must be less than hunks().
  Hunk hunk(std::uint32_t number) const {
    const std::uint32_t before = stored_before(number);
    const Hunk hunk{hunks_.at(number, offset_column), hunks_.at(number, stored_column) - before,
                    context_.stored + before,
                    unpack_difference(hunks_.at(number, line_base_column), header_.line_base)};
    if (std::uint64_t{hunk.offset} + hunk.length > size()) throw_damaged("a hunk lies outside its version");
    return hunk;
  }

  /// These return the number of the first run or hunk that ends after a position, or else how many there are.
  /// None before `from` may do so, and the nearer that is, the less they cost.
  std::uint32_t first_run_after(Offset position, std::uint32_t from = 0) const {
    return gallop(from, runs(), [&](std::uint32_t run) {
      return runs_.at(run, offset_column) + runs_.at(run, length_column) <= position;
    });
  }
  std::uint32_t first_hunk_after(Offset position, std::uint32_t from = 0) const {
    return gallop(from, hunks(), [&](std::uint32_t hunk) {
      return hunks_.at(hunk, offset_column) + (hunks_.at(hunk, stored_column) - stored_before(hunk)) <=
             position;
    });
  }

  /// Appends the versions of the same segment that have a run from this one. `end` is that of the segment.
  void children(VersionId end, std::vector<VersionId>& children) const;

  /// These decode all runs, or all of the layout, and check that they are in order.
  std::vector<StoredRun> all_runs() const;
  Layout layout() const;

 private:
  enum RunColumn : std::uint8_t {
    offset_column,
    length_column,
    source_column,
    parent_column,
    flags_column,
    shared_column,
    line_shift_column,
  };
  /// The first column of a hunk is its offset too.
  enum HunkColumn : std::uint8_t { stored_column = 1, line_base_column };
  using RunRows = PackedRows<7>;
  using HunkRows = PackedRows<3>;

  static constexpr std::uint32_t starts_line_flag = 1;
  static constexpr std::uint32_t ends_text_flag = 2;

  struct [[gnu::packed]] Header {
    Offset size;
    std::uint32_t runs;
    std::uint32_t hunks;
    std::uint32_t line_base;
    RunRows::Shape run_shape;
    HunkRows::Shape hunk_shape;
  };

  /// Does the same as partition_point(), in time that grows with the distance from `low` if that is not 0.
  template <class Predicate>
  static std::uint32_t gallop(std::uint32_t low, std::uint32_t high, Predicate is_before) {
    for (std::uint32_t step = 1; low > 0 && step < high - low; step *= 2) {
      if (!is_before(low + step - 1)) return partition_point(low, low + step - 1, is_before);
      low += step;
    }
    return partition_point(low, high, is_before);
  }

  std::uint32_t stored_before(std::uint32_t hunk) const {
    return hunk == 0 ? 0 : hunks_.at(hunk - 1, stored_column);
  }

  Context context_;
  ByteReader rest_;  // Once the members below are read, it has the chain and the children.
  Header header_;
  RunRows runs_;
  HunkRows hunks_;
};

}  // namespace stoa
