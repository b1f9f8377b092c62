#include "cli/log/safe_list.hpp"

#include <algorithm>
#include <array>

#include "base/strings.hpp"
#include "cli/log/formats.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::cli {
namespace {

struct SafeOptions {
  LogRole role;
  std::string_view names;
};

constexpr std::array<SafeOptions, 9> safe_options{{
    {LogRole::pickaxe, " -G --pickaxe-regex "},
    {LogRole::commit_display,
     " --oneline --format --pretty --abbrev --no-abbrev --abbrev-commit --no-abbrev-commit --date "
     "--relative-date --decorate --no-decorate --decorate-refs --decorate-refs-exclude "
     "--clear-decorations --color --no-color --expand-tabs --no-expand-tabs --show-signature "
     "--no-show-signature --log-size --parents --full-history --source "},
    {LogRole::diff_display,
     " -p -u --patch -s --no-patch -U --unified --raw --patch-with-raw --patch-with-stat -t --stat "
     "--stat-width --stat-name-width --stat-graph-width --stat-count --compact-summary --numstat "
     "--shortstat --summary --dirstat -X --cumulative --dirstat-by-file --name-only --name-status -z "
     "--full-index --binary --indent-heuristic --no-indent-heuristic --minimal --patience --histogram "
     "--anchored --diff-algorithm --color-moved --no-color-moved --color-moved-ws --no-color-moved-ws "
     "--word-diff --word-diff-regex --color-words --ws-error-highlight --output-indicator-new "
     "--output-indicator-old --output-indicator-context --src-prefix --dst-prefix --no-prefix "
     "--default-prefix --line-prefix --inter-hunk-context -W --function-context -w --ignore-all-space -b "
     "--ignore-space-change --ignore-space-at-eol --ignore-cr-at-eol --ignore-blank-lines -I "
     "--ignore-matching-lines -M --find-renames --no-renames --rename-empty --no-rename-empty -l -C "
     "--find-copies --find-copies-harder -B --break-rewrites -D --irreversible-delete --diff-filter "
     "--pickaxe-all -O -R --relative --no-relative --submodule --ignore-submodules --no-ext-diff "
     "--no-textconv -a --text --root --full-diff -m --dd --diff-merges --no-diff-merges --follow "},
    {LogRole::filter,
     " --author --committer --grep --all-match --invert-grep --basic-regexp -E --extended-regexp -F "
     "--fixed-strings -P --perl-regexp --until --before --min-age --since-as-filter --merges --no-merges "
     "--min-parents --max-parents --no-min-parents --no-max-parents --mailmap --no-mailmap --use-mailmap "
     "-i --regexp-ignore-case --no-use-mailmap --notes --no-notes --encoding "},
    {LogRole::walk,
     " --skip --since --after --max-age --first-parent --ancestry-path --cherry-pick --left-only "
     "--right-only "},
    {LogRole::order, " --date-order --topo-order --author-date-order "},
    {LogRole::count, " -n --max-count "},
    {LogRole::reverse, " --reverse "},
    {LogRole::redirect, " --output "},
}};

constexpr std::string_view safe_settings =
    " log.follow log.abbrevcommit log.date log.decorate log.excludedecoration log.graphcolors "
    "log.initialdecorationset log.mailmap log.showroot log.showsignature diff.algorithm "
    "diff.autorefreshindex diff.colormoved diff.colormovedws diff.context diff.dirstat diff.dstprefix "
    "diff.external diff.guitool diff.ignoresubmodules diff.indentheuristic diff.interhunkcontext "
    "diff.mnemonicprefix diff.noprefix diff.orderfile diff.relative diff.renamelimit diff.renames "
    "diff.srcprefix diff.statgraphwidth diff.statnamewidth diff.submodule diff.suppressblankempty "
    "diff.tool diff.trustexitcode diff.wordregex diff.wserrorhighlight i18n.filesencoding "
    "log.graphindent ";
/// Old spellings of safe settings, and settings that git no longer reads.
constexpr std::string_view obsolete_settings =
    " diff.color diff.compactionheuristic diff.suppress-blank-empty ";
/// These are the safe values of KEY in diff.DRIVER.KEY.
constexpr std::string_view safe_driver_settings =
    " algorithm binary cachetextconv command funcname textconv trustexitcode wordregex xfuncname ";

using git::lower_case;

/// Returns whether git prints ids as ASCII in this encoding, so that they can be read back.
bool is_safe_encoding(const std::string& name) {
  constexpr std::string_view families =
      "none utf-8 utf8 iso-8859- iso8859- latin cp125 windows-125 koi8 gb big5 euc cp93 cp949 shift_jis sjis";
  return std::ranges::any_of(split(families, ' '),
                             [&](std::string_view start) { return lower_case(name).starts_with(start); });
}

/// Returns whether the pickaxe chooses merges under this value of --diff-merges. The combined forms print a
/// merge whatever its files hold.
bool is_safe_merge_form(std::string_view form) {
  return is_among(form, " off none on first-parent 1 separate m ");
}

bool is_safe_value(std::string_view name, const std::string& value) {
  // A format's name has no placeholders, so it passes here, and is looked up once the settings are read.
  if (name == "--format" || name == "--pretty") return has_safe_placeholders(value, /*fills_in_source=*/true);
  if (name == "--encoding") return is_safe_encoding(value);
  return name != "--diff-merges" || is_safe_merge_form(value);
}

}  // namespace

LogRole role_of(std::string_view name, const std::optional<std::string>& value) {
  for (const auto& [role, names] : safe_options) {
    if (is_among(name, names)) return !value || is_safe_value(name, *value) ? role : LogRole::unserved;
  }
  return LogRole::unserved;
}

std::optional<std::string> unserved_by_settings(const git::Config& config, const GitLogOptions& options) {
  const auto is_safe = [&](const std::string& key) {
    const std::string value = *config.text(key);
    if (key == "log.diffmerges") return !options.diff.merges || is_safe_merge_form(value);
    if (key == "format.pretty") return is_safe_format(value, config);
    if (key == "i18n.logoutputencoding" || key == "i18n.commitencoding")
      return !options.source && is_safe_encoding(value);
    // diff.color.SLOT is the old name of color.diff.SLOT.
    if (is_among(key, obsolete_settings) || key.starts_with("diff.color.")) return true;
    const std::size_t last_dot = key.rfind('.');
    if (key.starts_with("diff.") && last_dot > key.find('.'))
      return is_among(key.substr(last_dot + 1), safe_driver_settings);
    return is_among(key, safe_settings) || !is_among(key.substr(0, key.find('.')), " log diff i18n ");
  };
  for (const auto& entry : config.entries) {
    if (!is_safe(entry.first)) return "the setting " + entry.first;
  }
  for (const std::string& format : options.formats) {
    if (is_format_name(format) && !is_safe_format(format, config)) return "the format " + format;
  }
  return std::nullopt;
}

bool finds_copies(const git::Config& config) {
  return is_among(lower_case(config.text("diff.renames").value_or("")), " copy copies ");
}

}  // namespace stoa::cli
