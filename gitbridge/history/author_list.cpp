#include "gitbridge/history/author_list.hpp"

namespace stoa::git {

void AuthorListDraft::add(std::string_view name, std::string_view email) {
  ByteWriter author;
  author.text(name);
  author.text(email);
  const auto [known, is_new] = known_.try_emplace(author.bytes(), static_cast<std::uint32_t>(known_.size()));
  numbers_.push_back(known->second);
  if (!is_new) return;
  authors_.text(name);
  authors_.text(email);
}

void AuthorListDraft::write(CheckedFileWriter& file) const {
  file.add(authors_.bytes());
  file.add(numbers_);
}

AuthorList::AuthorList(const AuthorListDraft& draft) {
  CheckedFileWriter file;
  draft.write(file);
  own_file_ = std::make_shared<const CheckedFile>(std::move(file).finish());
  SectionReader sections(*own_file_);
  authors_ = sections.next();
  numbers_ = Column<std::uint32_t>(sections.next());
}

std::vector<AuthorList::Author> AuthorList::all() const {
  std::vector<Author> all;
  for (ByteReader in(authors_.bytes()); !in.at_end();) {
    const std::string_view name = in.text();
    all.push_back({name, in.text()});
  }
  return all;
}

}  // namespace stoa::git
