// What further threads need to take steps of their own.
#pragma once

#include "gitbridge/lineage/line_steps.hpp"

namespace stoa::git {

/// It follows the rules of the steps that it is made from, and shares their whole texts. Those must outlive
/// it.
struct StepWorker {
  explicit StepWorker(const LineSteps& sibling)
      : searcher(sibling.scoped().snapshot().segments),
        reader(sibling.reader(), searcher),
        steps(sibling.scoped(), reader, sibling.matters()) {}

  Searcher searcher;
  FileReader reader;
  LineSteps steps;
};

}  // namespace stoa::git
