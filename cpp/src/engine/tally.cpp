#include "engine/tally.hpp"

#include "engine/cell_book.hpp"

namespace polarspectrum {

Tally::Tally(int w_end) : book_(std::make_unique<CellBook>(w_end)) {}
Tally::~Tally() = default;

std::uint32_t Tally::shape_of(int weight, int exponent, const Survey& survey) {
  return book_->shape_of(weight, exponent, survey);
}

CellBook& Tally::book() {
  for (const Entry& entry : recent_) book_->record(entry.key, entry.count);
  recent_.clear();
  return *book_;
}

double Tally::settle_if_large() {
  constexpr double kMostUnsettledWork = 2e7;
  const double work = book().unsettled_work();
  if (work <= kMostUnsettledWork) return 0;
  book_->settle();
  return work;
}

}  // namespace polarspectrum
