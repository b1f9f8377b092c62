#pragma once

#include <cstddef>
#include <functional>
#include <list>
#include <unordered_map>
#include <utility>

namespace stoa {

/// Keeps values within a budget, and drops the least recently used to make room. The caller says what each
/// value costs, in any one unit. The newest value is kept even if it is over the budget by itself. For one
/// thread.
///
/// A pointer or reference to a value is valid until the next call of insert() or erase().
template <class Key, class Value, class Hash = std::hash<Key>>
class LruCache {
 public:
  explicit LruCache(std::size_t budget) : budget_(budget) {}
  LruCache(const LruCache&) = delete;
  LruCache& operator=(const LruCache&) = delete;
  LruCache(LruCache&&) noexcept = default;
  LruCache& operator=(LruCache&&) noexcept = default;
  ~LruCache() = default;

  /// The new budget holds from the next insert().
  void set_budget(std::size_t budget) { budget_ = budget; }

  /// Returns the key's value, which counts as a use, or null.
  Value* find(const Key& key) {
    if (entries_.empty()) return nullptr;
    const auto found = places_.find(key);
    if (found == places_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found->second);
    return &found->second->value;
  }

  /// Keeps a value in place of any that the key had, and returns it.
  Value& insert(const Key& key, Value value, std::size_t cost) {
    erase(key);
    while (!entries_.empty() && total_cost_ + cost > budget_) erase(Key(entries_.back().key));
    entries_.push_front({key, std::move(value), cost});
    places_.emplace(key, entries_.begin());
    total_cost_ += cost;
    return entries_.front().value;
  }

  /// Adds to the cost of a value that has grown. The key must have one.
  void add_cost(const Key& key, std::size_t cost) {
    places_.at(key)->cost += cost;
    total_cost_ += cost;
  }

  /// Drops the key's value, if it has one.
  void erase(const Key& key) {
    const auto found = places_.find(key);
    if (found == places_.end()) return;
    total_cost_ -= found->second->cost;
    entries_.erase(found->second);
    places_.erase(found);
  }

 private:
  struct Entry {
    Key key;
    Value value;
    std::size_t cost;
  };

  std::size_t budget_;
  std::size_t total_cost_ = 0;
  std::list<Entry> entries_;  // The most recently used comes first.
  std::unordered_map<Key, typename std::list<Entry>::iterator, Hash> places_;
};

}  // namespace stoa
