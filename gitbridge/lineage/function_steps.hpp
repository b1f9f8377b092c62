// The steps of a function or a type.
//
// If the diff keeps the line with its name, it is the same function, whatever became of its body. Otherwise
// it is weighed against the functions of the other side whose first lines are unpaired too
// (function_fit.hpp): those of its own file, of the files that its lines went to, and of any other if the
// commit is small. It is taken for the best of them that no other function of those files fits better.
#pragma once

#include "gitbridge/lineage/function_fit.hpp"
#include "gitbridge/lineage/passage_steps.hpp"

namespace stoa::git {

class FunctionSteps final : public PassageSteps {
 public:
  using PassageSteps::PassageSteps;

  /// Where indentation ends a function, it takes the next line of code along, as that ends it.
  Passage passage_of(const LinePlace& place) override;

 private:
  std::vector<LinePlace> across(const LinePlace& place, CommitDiff& diff, bool is_merge) override;
  bool complete(LinePlace& place) override;

  const Language* language_at(PathId path, const FileLines& file) const;
  void append_unpaired(const FilePair& pair, Side side, std::vector<UnpairedFunction>& functions) const;
  std::optional<UnpairedFunction> function_at(const UnpairedLine& line) const;
  std::optional<UnpairedFunction> counterpart_of(const UnpairedFunction& own, const LinePlace& place,
                                                 CommitDiff& diff) const;
  std::optional<UnpairedFunction> best_fit(const UnpairedFunction& own,
                                           const std::vector<const FilePair*>& pairs) const;
};

}  // namespace stoa::git
