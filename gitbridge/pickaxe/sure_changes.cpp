#include "gitbridge/pickaxe/sure_changes.hpp"

#include <algorithm>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace stoa::git {

DiffAttributes::DiffAttributes(const ScopedSnapshot& scoped, std::vector<PathId> paths) {
  const Repository& repository = scoped.repository();
  drivers_decide_ = std::ranges::any_of(repository.config().entries, [](const auto& entry) {
    return entry.first.starts_with("diff.") && entry.first.ends_with(".binary");
  });
  if (paths.empty() || drivers_decide_) return;
  sort_distinct(paths);
  std::string names;
  for (const PathId path : paths) names.append(scoped.snapshot().history.name_of(path)) += '\0';
  const std::string root = repository.work_tree().empty() ? "." : repository.work_tree().string();
  const GitResult listed =
      run_git({"-C", root, "check-attr", "-z", "--stdin", "diff"}, names, {"GIT_FLUSH=0"});
  // git prints three fields for each path: the path, the attribute and its value. git refuses some paths, and
  // then nothing is known.
  const std::vector<std::string_view> fields = split(listed.output, '\0');
  if (listed.status != 0 || fields.size() != 3 * paths.size()) return;
  for (std::size_t number = 0; number < paths.size(); ++number)
    values_[paths[number]] = fields[3 * number + 2];
}

SureChanges::SureChanges(const ScopedSnapshot& scoped, const DiffAttributes& attributes,
                         const std::string& expression, bool ignore_case)
    : scoped_(scoped),
      attributes_(attributes),
      program_(expression, ignore_case),
      is_ascii_(utf8::ascii_prefix(expression) == expression.size()),
      largest_text_(std::min(scoped.repository().config().size("core.bigfilethreshold", UINT64_MAX),
                             scoped.snapshot().state.header().max_file_size)) {}

bool SureChanges::shows_in_diff(PathId path, const FileChange& change) {
  if (!is_ascii_ || attributes_.may_force_binary(path) || !compares_as_it_is(path, change.commit))
    return false;
  struct LineGain {
    int gain = 0;
    const MatchDetails* line = nullptr;
  };
  std::unordered_map<std::uint64_t, LineGain> gains;
  for (const int sign : {-1, 1}) {
    const Findings* findings = sign < 0 ? change.findings_before() : change.findings_after();
    for (const Finding& finding : findings != nullptr ? *findings : Findings()) {
      // The stored text of such a line lacks the CR that git would see.
      if (finding.details->crlf) continue;
      auto& [gain, line] = gains[finding.details->line_hash];
      gain += sign;
      line = finding.details;
    }
  }
  return std::ranges::any_of(
      gains, [&](const auto& text) { return text.second.gain != 0 && surely_matches(*text.second.line); });
}

bool SureChanges::is_text_to_git(BlobId blob) const {
  if (blob == no_blob) return true;
  const BlobState state = scoped_.snapshot().state.blob(blob);
  return state.is_indexed() && state.kind() != BlobKind::utf16 && state.size() <= largest_text_;
}

// Returns whether git compares the file as text with its own former version, or with nothing. A file that
// comes may be half of a rename only if another goes, and the other way round.
bool SureChanges::compares_as_it_is(PathId path, CommitId commit) const {
  if (scoped_.graph().parents(commit).size() != 1) return false;
  const std::vector<FileEdit> edits = scoped_.snapshot().history.edits_in(commit);
  const auto own = std::ranges::find(edits, path, &FileEdit::path);
  if (own == edits.end() || !is_text_to_git(own->before) || !is_text_to_git(own->after)) return false;
  return (own->before != no_blob || std::ranges::count(edits, no_blob, &FileEdit::after) == 0) &&
         (own->after != no_blob || std::ranges::count(edits, no_blob, &FileEdit::before) == 0);
}

// Only a whole line of plain ASCII matches alike in all locales. Whether it ends in LF is not known, so it
// must match either way.
bool SureChanges::surely_matches(const MatchDetails& line) {
  const auto [known, is_new] = known_lines_.try_emplace(line.line_hash);
  if (!is_new) return known->second;
  const std::string text(line.excerpt);
  const auto is_plain = [](char byte) { return (byte >= ' ' && byte <= '~') || byte == '\t'; };
  known->second = text.size() < excerpt_bytes && std::ranges::all_of(text, is_plain) &&
                  program_.matches(text) && program_.matches(text + '\n');
  return known->second;
}

}  // namespace stoa::git
