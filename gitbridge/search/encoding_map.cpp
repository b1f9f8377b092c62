#include "gitbridge/search/encoding_map.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include <stoa/error.hpp>

#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

Encoding encoding_in_repository(const std::string& name) {
  return EncodingRules::is_utf8(name) ? Encoding::guessed() : Encoding::named(name);
}

Encoding configured_encoding(const Config& config) {
  try {
    return encoding_in_repository(config.text("stoa.encoding").value_or(""));
  } catch (const Error& error) {
    throw Error(error.code(), std::string("the setting stoa.encoding names an ") + error.what());
  }
}

std::filesystem::path global_attributes(const Config& config) {
  const std::string xdg = variable("XDG_CONFIG_HOME").value_or("");
  const std::string folder = xdg.empty() ? variable("HOME").value_or("") + "/.config" : xdg;
  return config.path("core.attributesfile").value_or(folder + "/git/attributes");
}

}  // namespace

EncodingMap::EncodingMap(const ScopedSnapshot& scoped, Searcher& searcher, const std::string& named)
    : scoped_(scoped),
      otherwise_(named.empty() ? configured_encoding(scoped.repository().config()) : Encoding::named(named)),
      all_{otherwise_} {
  if (named.empty()) read_attributes(searcher);
}

void EncodingMap::read_attributes(Searcher& searcher) {
  const Repository& repository = scoped_.repository();
  const Snapshot& snapshot = scoped_.snapshot();
  const std::string info = read_small_file(repository.common_dir() / "info/attributes").value_or("");
  const std::string global = read_small_file(global_attributes(repository.config())).value_or("");
  const std::optional<std::string> root =
      repository.work_tree().empty() ? std::nullopt
                                     : read_regular_file(repository.work_tree() / attribute_file_name);
  const std::array<std::string, 3> current = {global, root.value_or(""), info};
  const std::vector<AttributeFile> files = snapshot.state.attribute_files();
  // A rule that names UTF-8 matters only as an exception to the setting, or to another rule.
  const bool has_setting = otherwise_ != Encoding::guessed();
  const auto text_matters = [&](std::string_view text) {
    const EncodingRules::Values values = EncodingRules::values_in(text);
    return values == EncodingRules::Values::any || (has_setting && values == EncodingRules::Values::utf8);
  };
  const auto file_matters = [&](AttributeFile file) {
    return file.content == AttributeFile::Content::encodings ||
           (has_setting && file.content == AttributeFile::Content::only_utf8);
  };
  // Nearly every repository ends here, without a look at any stored file.
  if (std::ranges::none_of(current, text_matters) && std::ranges::none_of(files, file_matters)) return;

  const auto text_of = [&](AttributeFile file) {
    const BlobState state = snapshot.state.blob(file.blob);
    return state.is_indexed() ? searcher.text(state.version()) : Text::of("");
  };
  // A macro may be defined in another file than the rule that uses it, so all are collected first.
  EncodingRules::Macros macros;
  for (const AttributeFile file : files) {
    if (file.content != AttributeFile::Content::other)
      EncodingRules::add_macros(text_of(file)->bytes(), macros);
  }
  for (const std::string& text : current) EncodingRules::add_macros(text, macros);
  const bool ignore_case = repository.config().flag("core.ignorecase", false);
  learn(info_.emplace(info, macros, ignore_case));
  learn(global_.emplace(global, macros, ignore_case));
  if (root) learn(in_work_tree_.emplace(*root, macros, ignore_case));
  for (const AttributeFile file : files) {
    const EncodingRules rules(text_of(file)->bytes(), macros, ignore_case);
    if (rules.encodings().empty()) continue;
    learn(rules);
    for (CommittedFile& committed : files_anywhere(snapshot, file.blob)) {
      const std::string_view path = snapshot.history.name_of(committed.path);
      const std::string_view folder = path.substr(0, path.rfind('/') + 1);
      if (path.substr(folder.size()) == attribute_file_name)
        by_folder_.emplace(folder, StoredRules{rules, std::move(committed.preorders)});
    }
  }
  if (const std::optional<CommitId> head = scoped_.head()) head_preorder_ = scoped_.graph().preorder(*head);
}

void EncodingMap::learn(const EncodingRules& rules) {
  for (const std::string& name : rules.encodings()) {
    if (name.empty() || !by_name_.emplace(name, otherwise_).second) continue;
    try {
      const Encoding encoding = encoding_in_repository(name);
      by_name_.at(name) = encoding;
      if (std::ranges::find(all_, encoding) == all_.end()) all_.push_back(encoding);
    } catch (const Error&) {
      unknown_names_.push_back(name);
    }
  }
}

// The file in the deepest folder that speaks of the path wins.
std::optional<std::string> EncodingMap::in_commit(std::string_view path, std::uint32_t preorder,
                                                  const EncodingRules* root) const {
  for (std::size_t end = path.rfind('/') + 1;; end = path.substr(0, end - 1).rfind('/') + 1) {
    if (end == 0 && root != nullptr) return root->encoding_of(path);
    for (auto [file, last] = by_folder_.equal_range(path.substr(0, end)); file != last; ++file) {
      if (!contains(file->second.preorders, preorder)) continue;
      if (auto encoding = file->second.rules.encoding_of(path.substr(end))) return encoding;
    }
    if (end == 0) return std::nullopt;
  }
}

bool EncodingMap::is_named_by_some_commit(std::string_view path) const {
  for (std::size_t end = path.rfind('/') + 1;; end = path.substr(0, end - 1).rfind('/') + 1) {
    for (auto [file, last] = by_folder_.equal_range(path.substr(0, end)); file != last; ++file) {
      if (file->second.rules.encoding_of(path.substr(end))) return true;
    }
    if (end == 0) return false;
  }
}

std::optional<std::string> EncodingMap::attribute_of(const CommittedFile& file) const {
  assert(!file.preorders.empty() && info_ && global_);
  const std::string_view path = scoped_.snapshot().history.name_of(file.path);
  if (auto encoding = info_->encoding_of(path)) return encoding;
  const std::optional<std::string> in_head = in_commit(path, head_preorder_);
  std::optional<std::string> today =
      in_work_tree_ ? in_commit(path, head_preorder_, &*in_work_tree_) : in_head;
  if (today && today != in_head) return today;  // It was just written, and is not committed yet.

  if (!is_named_by_some_commit(path)) return today ? today : global_->encoding_of(path);

  const Order& order = scoped_.snapshot().state.date_order();
  const std::uint32_t oldest = file.preorders.front().begin;
  const std::uint32_t rank = order.newest(file.preorders);
  const std::uint32_t newest = rank == unranked ? oldest : scoped_.graph().preorder(order.commit(rank));
  for (const std::uint32_t preorder : {newest, oldest}) {
    if (auto encoding = in_commit(path, preorder)) return encoding;
  }
  return today ? today : global_->encoding_of(path);
}

Encoding EncodingMap::at(const CommittedFile& file) const {
  const auto named = by_name_.find(all_.size() == 1 ? "" : attribute_of(file).value_or(""));
  return named == by_name_.end() ? otherwise_ : named->second;
}

std::vector<EncodingMap::Choice> EncodingMap::of(BlobId blob) const {
  if (all_.size() == 1) return {{{blob}, otherwise_}};
  std::vector<Choice> choices;
  for (const CommittedFile& file : scoped_.files_with({blob})) {
    const Encoding encoding = at(file);
    auto choice = std::ranges::find(choices, encoding, &Choice::encoding);
    if (choice == choices.end()) choice = choices.insert(choice, {{blob}, encoding});
    choice->reading.paths.push_back(file.path);
  }
  if (choices.size() == 1) choices.front().reading.paths.clear();
  return choices;
}

Encoding EncodingMap::at(BlobId blob, PathId path) const {
  for (const auto& [reading, encoding] : of(blob)) {
    if (reading.paths.empty() || std::ranges::find(reading.paths, path) != reading.paths.end())
      return encoding;
  }
  return Encoding::guessed();
}

}  // namespace stoa::git
