#include "cli/output/records.hpp"

#include "cli/output/figures.hpp"
#include "cli/output/json_object.hpp"
#include "gitbridge/index/commit_context.hpp"
#include "gitbridge/overview/ref_names.hpp"

namespace stoa::cli {
namespace {

/// It changes only if a field changes its meaning or goes away.
constexpr std::uint64_t schema_version = 1;

void write_commit_record(std::string& text, git::CommitId commit, std::string_view name,
                         const git::RepositoryIndex& index, bool with_body) {
  const git::CommitDescription details = index.describe(commit);
  JsonObject record = JsonObject::record(text, "commit");
  record.string("commit", name)
      .string("author", details.author)
      .string("email", details.email)
      .string("date", iso_date(details))
      .string("subject", details.subject)
      .string("mapped_author", details.mapped_author)
      .string("mapped_email", details.mapped_email);
  git::CommitContext& context = index.context();
  const std::uint32_t pull = context.pull_of(commit, details);
  if (pull != 0) record.number("pull", pull);
  if (context.forge()) record.string("url", context.forge()->commit_url(name));
  if (context.forge() && pull != 0) record.string("pull_url", context.forge()->pull_url(pull));
  if (with_body) record.string("body", context.text_of(commit).body);
  record.end();
}

void add_completeness(JsonObject& record, const git::Status& status) {
  record.flag("up_to_date", status.up_to_date)
      .flag("shallow", status.shallow)
      .open("unsearched")
      .number("binary", status.unsearched.binary)
      .number("too_large", status.unsearched.too_large)
      .number("missing", status.unsearched.missing)
      .number("lfs", status.unsearched.lfs)
      .number("submodules", status.unsearched.submodules)
      .number("refs", status.unsearched.refs)
      .close();
}

void add_position(JsonObject& record, const git::Occurrence& occurrence) {
  record.number("offset", occurrence.offset)
      .number("length", occurrence.length)
      .number("line", occurrence.line)
      .number("column", occurrence.column);
}

void add_line(JsonObject& record, const git::ShownLine& line) {
  record.path("path", line.path).number("line", line.text.line).string("text", line.text.text);
}

void add_lines(JsonObject& record, std::string_view name, const std::vector<git::TextLine>& lines) {
  std::vector<std::string> texts;
  texts.reserve(lines.size());
  for (const git::TextLine& line : lines) texts.push_back(line.text);
  record.strings(name, texts);
}

void add_text(JsonObject& record, const git::Occurrence& occurrence, const Surroundings& surroundings,
              const Extras& extras) {
  record.string("text", occurrence.text)
      .number("text_offset", occurrence.text_offset)
      .range("text_match", occurrence.match_begin, occurrence.match_end);
  if (extras.errors) record.number("errors", occurrence.errors);
  if (!extras.context.wanted()) return;
  add_lines(record, "before", surroundings.before);
  add_lines(record, "after", surroundings.after);
}

}  // namespace

std::string error_record(ErrorCode code, std::string_view message) {
  std::string text;
  JsonObject::record(text, "error").string("code", name_of(code)).string("message", message).end();
  return text;
}

std::string progress_record(std::string_view phase, std::uint64_t done, std::uint64_t total) {
  std::string text;
  JsonObject record = JsonObject::record(text, "progress");
  record.string("phase", phase).number("done", done);
  if (total != 0) record.number("total", total);
  record.end();
  return text;
}

std::string status_record(const git::RepositoryIndex& index) {
  const git::Status status = index.status();
  std::string text;
  JsonObject record = JsonObject::record(text, "status");
  record.number("schema", schema_version)
      .flag("exists", index.exists())
      .path("folder", index.folder().native())
      .path("git_dir", index.repository().git_dir().native())
      .path("work_tree", index.repository().work_tree().native())
      .number("commits", status.commits)
      .number("commits_added", index.commits_added())
      .number("blobs", status.blobs)
      .number("text_bytes", status.text_bytes)
      .number("leaves", status.leaves)
      .number("stored_slots", status.slots)
      .number("index_bytes", status.index_bytes)
      .number("segments", status.segments);
  add_completeness(record, status);
  record.end();
  return text;
}

std::string Records::introduce(git::CommitId commit) {
  std::string name = index_->name_of(commit).hex();
  if (introduced_.insert(commit).second) {
    std::string text;
    write_commit_record(text, commit, name, *index_, settings_.with_bodies);
    output_->append(text);
  }
  return name;
}

std::vector<std::string> Records::introduce_all(const std::vector<git::CommitId>& commits) {
  std::vector<std::string> names;
  names.reserve(commits.size());
  for (const git::CommitId commit : commits) names.push_back(introduce(commit));
  return names;
}

void Records::print_span(const git::Span& span, const Surroundings& surroundings, const Extras& extras) {
  std::string text;
  JsonObject record = JsonObject::record(text, "span");
  add_text(record.path("path", span.path), span.newest, surroundings, extras);
  record.number("commits", span.commits).number("matches", span.matches);
  record.strings("added", introduce_all(span.added));
  record.strings("removed", introduce_all(span.removed));
  record.flag("in_head", span.in_head).open("newest").string("commit", introduce(span.newest_commit));
  add_position(record, span.newest);
  record.close().end();
  output_->append(text);
  output_->flush_if_due();
}

void Records::print_stretch(const git::TracedStretch& stretch) {
  std::string text;
  JsonObject::record(text, "stretch")
      .number("query_offset", stretch.query_offset)
      .number("length", stretch.length)
      .string("commit", introduce(stretch.commit))
      .path("path", stretch.path)
      .number("offset", stretch.offset)
      .number("line", stretch.line)
      .end();
  output_->append(text);
}

void Records::print_story(const git::Story& story, const Surroundings& surroundings, const Extras& extras) {
  std::string text;
  JsonObject record = JsonObject::record(text, "story");
  record.flag("in_head", story.in_head)
      .string_or_null("first_tag", story.first_tag)
      .string_or_null("last_tag", story.last_tag);
  record.open_list("releases");
  for (const git::ReleaseRange& range : story.releases)
    record.open_item().string("first", range.first).string("last", range.last).close();
  record.close_list();
  add_text(record.path("path", story.latest.path), story.latest.text, surroundings, extras);
  add_position(record.open("newest").string("commit", introduce(story.latest.commit)), story.latest.text);
  record.close();
  if (story.is_of_passage) record.number("end_line", story.latest.text.line + story.latest_lines - 1);
  record.open_list("events");
  for (const git::StoryEvent& event : story.events) {
    const bool removes = event.kind == git::StoryEvent::Kind::removed;
    record.open_item().string("kind", git::name_of(event.kind)).string("commit", introduce(event.commit));
    add_line(record, event.line);
    if (story.is_of_passage) record.number("end_line", event.place.end());
    if (event.patch) record.string("patch", *event.patch);
    if (event.is_copy) record.flag("copy", true);
    record.flag("leads_to_head", event.leads_to_head);
    if (removes) record.string("parent", introduce(event.line.commit));
    if (event.beyond) record.string(removes ? "became" : "was", event.beyond->text.text);
    record.close();
  }
  record.close_list().end();
  output_->append(text);
  output_->flush_if_due();
}

void Records::print_overview(const git::Overview& overview) {
  std::string text;
  JsonObject record = JsonObject::record(text, "overview");
  add_line(record.open("first").string("commit", introduce(overview.first.commit)), overview.first);
  record.close()
      .string_or_null("last_removal", overview.last_removal ? introduce(*overview.last_removal) : "")
      .number("head_matches", overview.in_head.matches)
      .number("head_files", overview.in_head.files);
  std::vector<std::string> tags;
  std::vector<std::string> branches;
  for (const git::RefMatches& ref : overview.refs) {
    if (ref.matches == 0 || git::is_remote_head(ref.name)) continue;
    std::vector<std::string>& list = ref.name.starts_with(git::tag_prefix) ? tags : branches;
    list.emplace_back(git::short_name(ref.name));
  }
  record.strings("tags", tags).strings("branches", branches).end();
  output_->append(text);
}

void Records::print_file(const git::ListedFile& file) {
  std::string text;
  JsonObject record = JsonObject::record(text, "file");
  record.path("path", file.path).strings("added", introduce_all(file.lifetime.added));
  record.strings("removed", introduce_all(file.lifetime.removed)).flag("in_head", file.in_head);
  if (!file.renamed_to.empty()) record.path("renamed_to", file.renamed_to);
  record.open("newest").string("commit", introduce(file.newest)).close().end();
  output_->append(text);
}

void Records::print_ref(const git::RefMatches& ref) {
  std::string text;
  JsonObject::record(text, "ref")
      .path("ref", ref.name)
      .string("commit", introduce(ref.commit))
      .number("matches", ref.matches)
      .end();
  output_->append(text);
}

void Records::print_count(const git::MatchCount& count) {
  std::string text;
  JsonObject::record(text, "count")
      .string("commit", introduce(count.commit))
      .number("matches", count.matches)
      .number("files", count.files)
      .end();
  output_->append(text);
}

void Records::print_origin(std::size_t query_line, const git::ShownLine& birth) {
  std::string text;
  JsonObject record = JsonObject::record(text, "origin");
  add_line(record.number("query_line", query_line).string("commit", introduce(birth.commit)), birth);
  record.end();
  output_->append(text);
}

void Records::print_summary(const Totals& totals, const std::optional<TraceShare>& share) {
  std::string text;
  JsonObject record = JsonObject::record(text, "summary");
  record.number("schema", schema_version)
      .number("matches", totals.matches)
      .number("commits", totals.commits)
      .flag("truncated", totals.truncated);
  if (!settings_.repository.empty()) record.path("repo", settings_.repository);
  if (share) record.number("query_bytes", share->query_bytes).number("found_bytes", share->found_bytes);
  add_completeness(record, index_->status());
  record.end();
  output_->append(text);
}

void MatchRecords::begin_commit(git::CommitId commit, std::string& prefix) {
  const std::string name = index_->name_of(commit).hex();
  scratch_.clear();
  write_commit_record(scratch_, commit, name, *index_, /*with_body=*/false);
  output_->append(scratch_);
  JsonObject::record(prefix, "match").string("commit", name);
}

void MatchRecords::render(const git::FileMatches& file, std::size_t count, RowWriter& rows) {
  scratch_.clear();
  JsonObject::resume(scratch_).path("path", file.path).string("blob", file.blob_name.hex());
  if (file.parent != git::no_commit)
    JsonObject::resume(scratch_).string("parent", index_->name_of(file.parent).hex());
  const FileContext context(*search_, file.blob, file.path_id, file.path, extras_.context);
  const auto texts = extras_.matched_text ? search_->matched_texts(file, count) : std::vector<std::string>();
  for (std::size_t number = 0; number < count; ++number) {
    const git::Occurrence& occurrence = file.occurrences[number];
    rows.text() += scratch_;
    JsonObject record = JsonObject::resume(rows.text());
    if (extras_.matched_text) record.string("matched_text", texts[number]);
    add_position(record, occurrence);
    add_text(record, occurrence, context.surroundings_of(occurrence), extras_);
    record.end();
    rows.end_row();
  }
}

}  // namespace stoa::cli
