#include "cli/blame/forms.hpp"
#include "cli/output/json_object.hpp"

namespace stoa::cli {

void print_blame_records(const BlamedFile& file, Records& records, Output& output) {
  std::uint64_t lines = 0;
  for (const BlamedLines& group : file.groups) {
    std::string text;
    JsonObject::record(text, "blame")
        .number("query_line", group.first + 1)
        .number("lines", group.origin.count)
        .string_or_null("commit", group.is_committed() ? records.introduce(group.origin.commit) : "")
        .path("path", file.path_of(group))
        .number("line", group.origin.line + 1)
        .end();
    output.append(text);
    lines += group.origin.count;
  }
  records.print_summary({lines, records.commits()});
}

}  // namespace stoa::cli
