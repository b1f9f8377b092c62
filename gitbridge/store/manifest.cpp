#include "gitbridge/store/manifest.hpp"

#include <stoa/error.hpp>

namespace stoa::git {
namespace {

constexpr std::uint64_t conditional_config_flag = 1;
constexpr std::uint64_t opaque_config_flag = 2;

}  // namespace

std::string Manifest::write() const {
  ByteWriter settings;
  settings.number((config.conditional ? conditional_config_flag : 0) |
                  (config.opaque ? opaque_config_flag : 0));
  settings.number(config.files.size());
  for (const std::string& name : config.files) settings.text(name);
  for (const auto& [key, value] : config.entries) {
    settings.text(key);
    settings.text(value);
  }
  CheckedFileWriter file;
  file.add(std::vector{format});
  file.add(std::vector{state});
  file.add(chunks);
  file.add(segments);
  file.add(std::vector{stamps});
  file.add(settings.bytes());
  ByteWriter odd;
  odd.number(odd_refs.without_commit);
  for (const std::string& name : odd_refs.stray_files) odd.text(name);
  file.add(odd.bytes());
  file.add(mailmap);
  file.add(std::vector{frozen_state, refs});
  ByteWriter changed;
  for (const NamedCommit& ref : changed_refs) {
    changed.text(ref.name);
    changed.word(ref.commit);
  }
  file.add(changed.bytes());
  return std::move(file).finish();
}

Manifest Manifest::read(const CheckedFile& file) {
  SectionReader sections(file);
  Manifest manifest;
  manifest.format = Column<std::uint32_t>(sections.next())[0];
  if (manifest.format == 0 || manifest.format > newest_format) {
    throw Error(ErrorCode::damaged_index, "the index has format " + std::to_string(manifest.format) +
                                              ", and this release reads those up to " +
                                              std::to_string(newest_format));
  }
  manifest.state = Column<File>(sections.next())[0];
  manifest.chunks = Column<File>(sections.next()).all();
  manifest.segments = Column<File>(sections.next()).all();
  manifest.stamps = Column<Stamps>(sections.next())[0];
  ByteReader settings(sections.next().bytes());
  const std::uint64_t flags = settings.number();
  manifest.config.conditional = (flags & conditional_config_flag) != 0;
  manifest.config.opaque = (flags & opaque_config_flag) != 0;
  for (std::uint32_t left = settings.count(); left > 0; --left)
    manifest.config.files.emplace_back(settings.text());
  while (!settings.at_end()) {
    const std::string_view key = settings.text();
    manifest.config.entries.emplace_back(key, settings.text());
  }
  if (manifest.format == 1) return manifest;
  ByteReader refs(sections.next().bytes());
  manifest.odd_refs.without_commit = refs.number();
  while (!refs.at_end()) manifest.odd_refs.stray_files.emplace_back(refs.text());
  manifest.mailmap = sections.next().bytes();
  const Column<File> more(sections.next());
  manifest.frozen_state = more[0];
  manifest.refs = more[1];
  for (ByteReader changed(sections.next().bytes()); !changed.at_end();)
    manifest.changed_refs.push_back({std::string(changed.text()), changed.word<CommitId>()});
  return manifest;
}

}  // namespace stoa::git
