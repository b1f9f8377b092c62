#include <utility>

#include <stoa/error.hpp>
#include <stoa/tracer.hpp>

#include "engine/search/traced_text.hpp"

namespace stoa {

Tracer::Tracer(Searcher& searcher, std::string_view text, Offset shortest, Preference prefers)
    : searcher_(searcher) {
  if (shortest < 2) throw Error(ErrorCode::usage, "a traced stretch must have at least 2 bytes");
  traced_ = std::make_unique<TracedText>(text, shortest, searcher.segments(), std::move(prefers));
}

Tracer::~Tracer() = default;

void Tracer::search(const std::function<Holder(VersionId)>& holder_of) {
  traced_->search(*searcher_.reader_, [&](VersionId version, std::span<const Passage> passages) {
    if (const Holder holder = holder_of(version)) traced_->credit(*holder, passages);
  });
}

void Tracer::read(std::string_view other, Stretches wanted, const std::function<Holder()>& holder_of) {
  const std::vector<Passage> passages =
      wanted == Stretches::all ? traced_->passages_in(other) : traced_->passages_beyond_ascii(other);
  if (passages.empty()) return;
  if (const Holder holder = holder_of()) traced_->credit(*holder, passages);
}

Prefilter Tracer::prefilter() const { return traced_->prefilter(); }

std::vector<CommonStretch> Tracer::stretches() const { return traced_->stretches(); }

}  // namespace stoa
