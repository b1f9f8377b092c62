// c++ -std=c++20 stored.cpp $(pkg-config --cflags --libs stoa)
#include <cstdio>
#include <string>
#include <utility>

#include <stoa/builder.hpp>
#include <stoa/search.hpp>

class Printer : public stoa::HitSink {
 public:
  explicit Printer(const stoa::SegmentSet& segments) : segments_(segments) {}

  bool take(stoa::VersionId version, std::vector<stoa::Hit>&& hits) override {
    for (const stoa::Hit& hit : hits) {
      const std::string line(hit.details->excerpt);
      std::printf("draft %u, line %u: %s\n", segments_.label_of(version), hit.line + 1, line.c_str());
    }
    return true;
  }

 private:
  const stoa::SegmentSet& segments_;
};

int main() {
  // The bytes could go to a file, for Segment::open().
  stoa::SegmentSet segments;
  stoa::Batch batch(segments, {}, [&](std::string bytes) { segments.add(stoa::Segment(std::move(bytes))); });
  stoa::Builder builder(batch);
  const stoa::Version first =
      builder.add({.text = stoa::Text::of("Dear all,\nthe tree is tall.\n"), .label = 1});
  builder.add({.text = stoa::Text::of("Dear all,\n\nthe Trees are tall.\n"), .parents = {first}, .label = 2});
  builder.flush();

  const auto matcher = stoa::compile({.snippets = {"the tree"}, .ignore_case = true});
  Printer printer(segments);
  stoa::Searcher(segments).search(*matcher, printer);
}
