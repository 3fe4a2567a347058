#include "decode/list_decoder.hpp"

#include <algorithm>
#include <functional>
#include <new>
#include <numeric>
#include <stdexcept>
#include <type_traits>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"
#include "simd/buffer.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {
namespace {

static_assert(kMaxMotherLength < 1 << kMostListLevels);

template <class Llr>
const ListSteps<Llr>& list_steps_named(const std::string& simd) {
  const auto& kernels = kernels_named<ListKernels>(simd);
  if constexpr (std::is_same_v<Llr, float>) {
    return kernels.floats;
  } else {
    return kernels.doubles;
  }
}

}  // namespace

int checked_list_size(const SearchedCode& code, std::int64_t list_size) {
  const std::int64_t used =
      std::min(list_size, std::int64_t{1} << std::min(code.rows().rows(), 62));
  if (const std::int64_t most = kMostListCells / std::max(code.size(), 32);
      used < 1 || used > most) {
    throw std::invalid_argument("list_size must be from 1 to " + std::to_string(most) +
                                " at mother length " + std::to_string(code.size()) + ", not " +
                                std::to_string(list_size));
  }
  return static_cast<int>(used);
}

int checked_crc_paths(const SearchedCode& code, std::int64_t crc_paths) {
  if (crc_paths < 1) {
    throw std::invalid_argument("crc_paths must be at least 1, not " + std::to_string(crc_paths));
  }
  const bool is_limited = code.late_checks().rows() > 0 && crc_paths < kAllPaths;
  return is_limited ? static_cast<int>(crc_paths) : kAllPaths;
}

template <class Llr>
ListDecoder<Llr>::ListDecoder(const SearchedCode& code, int list_size, Ties ties,
                              const std::string& simd, int crc_paths)
    : code_(code),
      steps_(list_steps_named<Llr>(simd)),
      crc_paths_(crc_paths),
      depth_(__builtin_ctz(code.size())),
      top_(std::max(depth_, 1)),
      limbs_(limbs_for(code.size())),
      limb_codes_(limbs_),
      far_reaching_(limbs_),
      left_word_(limbs_) {
  list_.list_size = list_size;
  list_.fills_ties = ties == Ties::kFill;
  list_.check_interrupt = check_interrupt;
  for (int i = 0; i < code.size(); ++i) {
    const int limb = i / kLimbBits;
    const Limb bit = Limb{1} << (i % kLimbBits);
    // A frozen bit is in the state already. A free one comes with its row.
    Limb& flips = limb_codes_[limb].flips[i % kLimbBits];
    flips = polar_transform(bit) ^ bit;
    if (code.row_at(i) < 0) continue;
    const Limb* row = code.rows()[code.row_at(i)];
    flips ^= row[limb];
    limb_codes_[limb].free |= bit;
    const Limb beyond = std::accumulate(row + limb + 1, row + limbs_, Limb{0}, std::bit_or<>());
    if (beyond != 0) far_reaching_[limb] |= bit;
  }
}

// Zeros from calloc take no memory until they are used, and under a budget few of them are.
template <class Llr>
template <class T>
T* ListDecoder<Llr>::new_array(std::size_t size) {
  constexpr std::size_t kCacheLine = 64;
  std::size_t bytes = (sizeof(T) * size) + kCacheLine;
  std::unique_ptr<void, Free> array(std::calloc(bytes, 1));
  if (!array) throw std::bad_alloc();
  void* memory = arrays_.emplace_back(std::move(array)).get();
  return static_cast<T*>(std::align(kCacheLine, sizeof(T) * size, memory, bytes));
}

template <class Llr>
void ListDecoder<Llr>::allocate() {
  arrays_.clear();
  const std::size_t paths = list_.list_size;
  const std::size_t places = paths + kSparePaths;
  for (int level = 1; level <= top_; ++level) {
    // One path enters the root. Only the lowest level is read by whole vectors of paths.
    const std::size_t entering = (level == top_ ? 1 : paths) + (level == 1 ? kSparePaths : 0);
    list_.llrs[level] = new_array<Llr>(entering << level);
    list_.left_origins[level] = new_array<int>(places);
  }
  list_.metrics = new_array<double>(places);
  list_.next_metrics = new_array<double>(places);
  list_.dearer = new_array<double>(places);
  list_.states = new_array<Limb>(places);
  list_.next_states = new_array<Limb>(places);
  u_ = new_array<Limb>(paths * limbs_);
  next_u_ = new_array<Limb>(paths * limbs_);
  root_origin_ = new_array<int>(places);
  int* unmoved = new_array<int>(places);
  std::iota(unmoved, unmoved + places, 0);
  list_.unmoved = unmoved;
}

template <class Llr>
Decoded ListDecoder<Llr>::decode(const Llr* llrs, double budget) {
  if (list_.unmoved == nullptr) allocate();
  list_.budget = budget;
  list_.paths = 1;
  list_.metrics[0] = 0;
  std::fill_n(list_.metrics + 1, kSparePaths, std::numeric_limits<double>::quiet_NaN());
  std::fill_n(u_, limbs_, 0);
  std::copy_n(llrs, code_.size(), list_.llrs[top_]);
  visit(depth_, 0, root_origin_);

  ranking_.clear();
  for (int p = 0; p < list_.paths; ++p) {
    if (list_.metrics[p] <= budget) ranking_.emplace_back(list_.metrics[p], p);
  }
  std::sort(ranking_.begin(), ranking_.end());
  for (int rank = 0; rank < final_paths(); ++rank) {
    if (const Decoded path = final_path(rank); path.is_valid) return path;
  }
  return ranking_.empty() ? Decoded{} : final_path(0);
}

template <class Llr>
Decoded ListDecoder<Llr>::final_path(int rank) const {
  const auto [metric, path] = ranking_[rank];
  // The CRC is tested only here.
  const bool is_tested = rank < crc_paths_ || metric <= ranking_[crc_paths_ - 1].first;
  return {u_of(path), metric, is_tested && code_.passes_late_checks(u_of(path))};
}

template <class Llr>
const int* ListDecoder<Llr>::visit(int level, int first, int* origin) {
  if (list_.paths == 0) return list_.unmoved;
  // This may read the clock, which would show beside a limb of one path.
  if (list_.paths > 1 || level > kLimbLevel) check_interrupt();
  if (level <= kLimbLevel) return visit_limb(level, first / kLimbBits, origin);
  const int half = 1 << (level - 1);
  const Llr* llrs = list_.llrs[level];
  Llr* child = list_.llrs[level - 1];

  for (int p = 0; p < list_.paths; ++p)
    steps_.to_left(llrs + (2 * half * p), half, child + (half * p));
  const int* left = visit(level - 1, first, list_.left_origins[level]);
  for (int p = 0; p < list_.paths; ++p) {
    copy_limbs(u_of(p) + (first / kLimbBits), half / kLimbBits, left_word_.data());
    polar_transform(left_word_.data(), half);
    steps_.to_right(llrs + (2 * half * left[p]), left_word_.data(), half, child + (half * p));
  }
  const int* right = visit(level - 1, first + half, origin);
  if (left == list_.unmoved) return right;
  for (int p = 0; p < list_.paths; ++p) origin[p] = left[right[p]];
  return origin;
}

// Within a limb a path is its metric and its state. The rest of its u follows it at the end.
template <class Llr>
const int* ListDecoder<Llr>::visit_limb(int level, int limb, int* origin) {
  for (int p = 0; p < list_.paths; ++p) list_.states[p] = u_of(p)[limb];
  const int* from = steps_.decode_limb(list_, limb_codes_[limb], level, origin);
  const int limbs = limbs_;
  if (from != list_.unmoved) {
    for (int p = 0; p < list_.paths; ++p) copy_limbs(u_of(from[p]), limbs, next_u_ + (p * limbs));
    std::swap(u_, next_u_);
  }
  for (int p = 0; p < list_.paths; ++p) {
    Limb* u = u_of(p) + limb;
    *u = polar_transform(list_.states[p]);
    const Limb reaching = *u & far_reaching_[limb];
    for_each_bit(&reaching, 1, [&](int j) {
      const Limb* row = code_.rows()[code_.row_at((limb * kLimbBits) + j)] + limb;
      add_limbs(u + 1, row + 1, limbs - limb - 1);
    });
  }
  return from;
}

template class ListDecoder<float>;
template class ListDecoder<double>;

}  // namespace polarspectrum
