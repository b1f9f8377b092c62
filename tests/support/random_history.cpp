#include "tests/support/random_history.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <random>

namespace stoa::test {
namespace {

class Generator {
 public:
  explicit Generator(std::uint32_t seed) : random_(seed) {}

  PlannedCommit next_commit() {
    PlannedCommit commit{.branch = 'b' + std::to_string(trees_.size()), .parents = choose_parents()};
    const Tree before = commit.parents.empty() ? Tree() : trees_[commit.parents[0]];
    Tree tree = before;
    for (std::size_t k = 1; k < commit.parents.size(); ++k) merge(tree, trees_[commit.parents[k]]);
    for (std::size_t changes = 1 + below(3); changes > 0; --changes) change(tree);

    for (const auto& [path, text] : before) {
      if (!tree.contains(path)) commit.files[path] = std::nullopt;
    }
    for (const auto& [path, text] : tree) {
      if (before.contains(path) && before.at(path) == text) continue;
      commit.files[path] = text;
      past_texts_.push_back(text);
    }
    trees_.push_back(std::move(tree));
    return commit;
  }

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }

  std::string words(std::size_t count) {
    constexpr std::array vocabulary{"n", "on", "no", "y += 2;", " ", "\n", "while (n) {\n", "}\n"};
    std::string text;
    while (count-- > 0) text += vocabulary[below(vocabulary.size())];
    return text;
  }

  std::string any_path() {
    return std::array{"a", "b.c", "src/a", "src/b.c", "src/deep/c", "doc/d.md"}[below(6)];
  }

  std::vector<std::size_t> choose_parents() {
    std::vector<std::size_t> parents;
    const std::size_t recent = std::min<std::size_t>(trees_.size(), 5);
    const std::size_t wanted = std::min(recent, std::array<std::size_t, 6>{1, 1, 1, 1, 2, 3}[below(6)]);
    while (parents.size() < wanted) {
      const std::size_t parent = trees_.size() - 1 - below(recent);
      if (std::ranges::count(parents, parent) == 0) parents.push_back(parent);
    }
    return parents;
  }

  /// Each file ends as ours, as theirs, or as half of each.
  void merge(Tree& ours, const Tree& theirs) {
    for (const auto& [path, text] : theirs) {
      const std::size_t choice = below(3);
      if (choice == 0) ours[path] = text;
      if (choice == 1)
        ours[path] = ours[path].substr(0, ours[path].size() / 2) + text.substr(text.size() / 2);
    }
  }

  void change(Tree& tree) {
    const std::string path = any_path();
    const std::size_t choice = below(20);
    if (!tree.contains(path) || choice < 2) {
      tree[path] = past_texts_.empty() || below(3) == 0 ? words(140) : past_texts_[below(past_texts_.size())];
      return;
    }
    std::string text = std::move(tree.extract(path).mapped());
    if (choice == 2) return;
    if (choice != 3) {
      const std::size_t at = below(text.size() + 1);
      const std::size_t removed = below(10);
      text.replace(at, removed, words(below(5)));
    }
    tree[choice < 5 ? any_path() : path] = text;
  }

  std::mt19937 random_;
  std::vector<Tree> trees_;
  std::vector<std::string> past_texts_;
};

}  // namespace

std::vector<Tree> trees_of(const PlannedHistory& history) {
  std::vector<Tree> trees;
  for (const PlannedCommit& commit : history) {
    Tree tree = commit.parents.empty() ? Tree() : trees[commit.parents.front()];
    for (const auto& [path, content] : commit.files) {
      tree.erase(path);
      if (content) tree[path] = *content;
    }
    trees.push_back(tree);
  }
  return trees;
}

PlannedHistory random_history(std::uint32_t seed, std::size_t commits) {
  Generator generator(seed);
  PlannedHistory history;
  while (history.size() < commits) history.push_back(generator.next_commit());
  return history;
}

std::vector<std::string> random_snippets(std::uint32_t seed, const PlannedHistory& history,
                                         std::size_t count) {
  std::vector<std::string> texts;
  for (const PlannedCommit& commit : history) {
    for (const auto& [path, text] : commit.files) {
      if (text && !text->empty()) texts.push_back(*text);
    }
  }
  std::mt19937 random(seed);
  std::vector<std::string> snippets;
  while (snippets.size() < count) {
    const std::string& text = texts[random() % texts.size()];
    const std::size_t length = (std::size_t{4} << random() % 7) + 1;
    const std::string piece = text.substr(random() % text.size(), length);
    if (piece.size() >= 5 && piece.front() != '\n' && piece.back() != '\n') snippets.push_back(piece);
  }
  return snippets;
}

}  // namespace stoa::test
