// What further threads need to take steps of their own.
#pragma once

#include "gitbridge/lineage/line_steps.hpp"

namespace stoa::git {

/// It shares its whole texts with the reader that it is made from. That and the scope must outlive it.
struct StepWorker {
  StepWorker(const ScopedSnapshot& scoped, const FileReader& sibling)
      : searcher(scoped.snapshot().segments), reader(sibling, searcher), steps(scoped, reader) {}

  Searcher searcher;
  FileReader reader;
  LineSteps steps;
};

}  // namespace stoa::git
