#include "sets/matching.hpp"

#include <algorithm>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

// A linear map onto `width` bits that is one-to-one on the lowest of them.
std::uint32_t folded(Limb bits, int width) {
  Limb sum = 0;
  for (; bits != 0 && width > 0; bits >>= width) sum ^= bits;
  return static_cast<std::uint32_t>(sum & low_bits(width));
}

}  // namespace

Matching::Matching(const SetsPlan& plan, Found found)
    : plan_(plan),
      found_(std::move(found)),
      member_bits_(member_bits(plan.code.dimension())),
      streamed_word_(plan.code.rows.limbs()),
      word_(plan.code.rows.limbs()) {}

void Matching::begin(const Pass& pass, int mask, const Sweep& sweep, const SweepLayout& layout) {
  pass_ = &pass;
  mask_ = mask;
  sweep_ = sweep;
  bucket_bits_ = layout.bucket_bits;
  summarise_rows(layout);
  reversed_rows_.assign(rows_.rbegin(), rows_.rend());
  if (sweep.backward) std::swap(rows_, reversed_rows_);
  streamed_.reset(rows_, sweep.cut, layout.stream_tail, layout.slice_bits, limbs_, member_bits_);
  tabled_.reset(reversed_rows_, sweep.table_rows, layout.table_tail, layout.slice_bits, limbs_,
                member_bits_);
  work += static_cast<Work>(kRunWork * plan_.code.dimension());
}

void Matching::summarise_rows(const SweepLayout& layout) {
  const BitMatrix& rows = pass_->set().rows;
  const SetsKernels& kernels = plan_.kernels;
  const Limb* mask = pass_->masks[mask_];
  // Two sums in one bucket seldom differ at the first columns of the mask, so no filter has those.
  std::vector<Limb> compared = pass_->redundant;
  int keyed = layout.slice_bits + layout.bucket_bits;
  for_each_bit(mask, rows.limbs(), [&](int column) {
    if (keyed-- > 0) flip_bit(compared.data(), column);
  });
  const int bits = kernels.ones_under(compared.data(), compared.data(), rows.limbs());
  limbs_ = Filter(bits, pass_->most_redundant, rows.limbs()).limbs;
  rows_.resize(rows.rows());
  std::vector<Limb> packed(std::max(rows.limbs(), limbs_));
  const auto pack = [&](const Limb* word, const Limb* columns) {
    std::fill(packed.begin(), packed.end(), 0);
    kernels.extract(word, columns, rows.limbs(), packed.data());
  };
  const auto half = [&](int index) {
    return (packed[index / 2] >> (index % 2 * 32)) & low_bits(32);
  };
  const auto summarise = [&](const Limb* word, Summary& summary) {
    pack(word, mask);
    summary.slice = folded(packed[0], layout.slice_bits);
    summary.bucket = folded(packed[0] >> layout.slice_bits, layout.bucket_bits);
    pack(word, compared.data());
    for (int k = 0; k < limbs_; ++k) summary.filter[k] = half(k) | (half(limbs_ + k) << 32);
  };
  for (int row = 0; row < rows.rows(); ++row) summarise(rows[row], rows_[row]);
  summarise(pass_->set().offset.data(), offset_);
}

SumTable::Contents Matching::contents(int slice) const {
  return {sweep_.tabled, sweep_.table_rows, static_cast<std::uint32_t>(slice),
          std::int64_t{1} << plan_.scheme.table_bits};
}

void Matching::begin_round(int slice, int round) {
  slice_ = slice;
  const auto held = table_.reset(tabled_, contents(slice), round, bucket_bits_, limbs_);
  cache_factor_ = cache_factor(static_cast<double>(held), limbs_);
  work += static_cast<Work>(kRunWork + (kEntryWork * cache_factor_ * static_cast<double>(held)));
}

void Matching::probe(const int* first_rows) {
  const int first = sweep_.streamed - streamed_.tail();
  Summary offset;
  for (int k = 0; k < first; ++k)
    streamed_.add_row(k == 0 ? offset_ : offset, first_rows[k], offset);
  run_ = streamed_.run(offset, slice_, first_rows[first - 1]);
  work += static_cast<Work>(kRunWork);
  if (run_.count == 0) return;
  table_.fill_below(std::min(plan_.code.dimension() - 1 - first_rows[0], sweep_.table_rows));
  first_rows_ = first_rows;
  confirmed_sum_ = -1;
  const Nearness near{pass_->most_redundant,
                      [](void* self, int sum, std::uint32_t entry) {
                        static_cast<Matching*>(self)->confirm(sum, entry);
                      },
                      this};
  const std::int64_t compared = plan_.kernels.near_sums(table_.buckets(), run_, near);
  pairs += compared;
  work += static_cast<Work>((kProbeWork * cache_factor_ * run_.count) +
                            (kPairWork * limbs_ * static_cast<double>(compared)));
}

void Matching::add_rows(std::uint32_t members, int count, bool backward, Limb* word) const {
  const BitMatrix& rows = pass_->set().rows;
  for (; count > 0; --count, members >>= member_bits_) {
    const int row = static_cast<int>(members & low_bits(member_bits_));
    add_limbs(word, rows[backward ? rows.rows() - 1 - row : row], rows.limbs());
  }
}

void Matching::confirm(int sum, std::uint32_t entry) {
  const int limbs = static_cast<int>(word_.size());
  if (sum != std::exchange(confirmed_sum_, sum)) {
    check_interrupt();
    Limb* word = streamed_word_.data();
    copy_limbs(pass_->set().offset.data(), limbs, word);
    for (int k = 0; k < sweep_.streamed - streamed_.tail(); ++k) {
      add_rows(first_rows_[k], 1, sweep_.backward, word);
    }
    add_rows(run_.members[sum], streamed_.tail(), sweep_.backward, word);
  }
  copy_limbs(streamed_word_.data(), limbs, word_.data());
  add_rows(table_.members(entry), sweep_.tabled, !sweep_.backward, word_.data());
  work += static_cast<Work>(kHitWork);
  if (const int weight = pass_->new_weight(word_.data(), mask_); weight > 0) {
    found_(word_.data(), weight);
  }
}

}  // namespace polarspectrum
