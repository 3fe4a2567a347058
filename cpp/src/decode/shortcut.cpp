#include "decode/shortcut.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include "polarspectrum/interrupt.hpp"
#include "simd/buffer.hpp"

namespace polarspectrum {
namespace {

constexpr int kFramesToJudgeBy = 64;

template <class Each>
void for_each_lane(LaneMask lanes, Each each) {
  for (; lanes != 0; lanes &= lanes - 1) each(__builtin_ctz(lanes));
}

}  // namespace

Shortcut::Shortcut(const DecodeKernels& kernels, const CodeTree& code, int list_size, int crc_paths,
                   int least_width, OnError on_error)
    : kernels_(kernels),
      code_(code),
      size_(1 << code.depth),
      list_size_(list_size),
      crc_paths_(crc_paths),
      stride_((3 * size_ / 2) + kRivalExtraRows + code.state_words),
      scratch_(stride_),
      on_error_(std::move(on_error)),
      winners_(on_error_ ? kRowLanes * limbs_for(size_) : 0) {
  const int rows = std::min((list_size + kRowLanes - 1) / kRowLanes, kMostPathRows);
  if (on_error_ && list_size == 1) queues_.emplace_back().width = 2;
  for (int width = 2; width < 2 * list_size && width <= kRowLanes; width *= 2) {
    if (width >= std::min(least_width, list_size)) queues_.emplace_back().width = width;
  }
  if (rows > 1) queues_.emplace_back().width = rows * kRowLanes;
}

void Shortcut::add(LaneRow* llrs, Frame first, LaneMask lanes, std::vector<Frame>& doubtful) {
  const LaneMask right =
      lanes & kernels_.follow_sent(code_, list_size_, !queues_.empty(), llrs, scratch_.data());
  plainly_right_ += __builtin_popcount(right);
  if (right == lanes) return;
  Frames frames;
  std::iota(frames.begin(), frames.end(), first);
  enqueue(0, llrs, frames, lanes & ~right, doubtful);
}

void Shortcut::flush(std::vector<Frame>& doubtful) {
  for (std::size_t queue = 0; queue < queues_.size(); ++queue) {
    if (queues_[queue].waiting > 0) serve(queue, doubtful);
  }
}

void Shortcut::enqueue(std::size_t queue, const LaneRow* llrs, const Frames& frames, LaneMask lanes,
                       std::vector<Frame>& doubtful) {
  // The next width costs about twice as much, so one that is mostly too narrow does not pay.
  while (queue + 1 < queues_.size() && queues_[queue].tried >= kFramesToJudgeBy &&
         2 * queues_[queue].crowded > queues_[queue].tried) {
    ++queue;
  }
  if (queue == queues_.size()) {
    for_each_lane(lanes, [&](int lane) { doubtful.push_back(frames[lane]); });
    return;
  }
  Queue& to = queues_[queue];
  const int width = std::min(to.width, kRowLanes);
  to.llrs.resize(size_ + kSentRows);
  while (lanes != 0) {
    LaneRow origin{};
    const int begin = to.waiting * width;
    int end = begin;
    for (; lanes != 0 && end < kRowLanes; lanes &= lanes - 1, end += width, ++to.waiting) {
      std::fill_n(origin.lane + end, width, __builtin_ctz(lanes));
      to.frames[end] = frames[__builtin_ctz(lanes)];
    }
    kernels_.move_lanes(llrs, origin, low_bits(end) & ~low_bits(begin), size_ + kSentRows,
                        to.llrs.data());
    if (end == kRowLanes) serve(queue, doubtful);
  }
}

void Shortcut::serve(std::size_t queue, std::vector<Frame>& doubtful) {
  check_interrupt();
  Queue& from = queues_[queue];
  LaneMask frames = 0;
  for (int k = 0; k < from.waiting; ++k) frames |= LaneMask{1} << (k * from.width);
  const RivalVerdicts verdicts =
      kernels_.follow_rivals(code_, {from.width, list_size_, crc_paths_, frames, from.llrs.data(),
                                     at_least(scratch_, from.width / kRowLanes * stride_), stride_,
                                     on_error_ ? winners_.data() : nullptr});
  from.tried += std::exchange(from.waiting, 0);
  from.crowded += __builtin_popcount(verdicts.crowded);
  for_each_lane(frames & ~verdicts.right & ~verdicts.crowded, [&](int lane) {
    if (!on_error_) {
      doubtful.push_back(from.frames[lane]);
      return;
    }
    const bool fails = ((verdicts.failing >> lane) & 1) != 0;
    const bool has_winner = fails || ((verdicts.beaten >> lane) & 1) != 0;
    on_error_(from.frames[lane],
              {has_winner ? &winners_[lane * limbs_for(size_)] : nullptr, fails});
  });
  if (verdicts.crowded != 0)
    enqueue(queue + 1, from.llrs.data(), from.frames, verdicts.crowded, doubtful);
}

void Shortcut::add_to(Statistics& statistics) const {
  statistics["sent path"] += plainly_right_;
  for (const Queue& queue : queues_) {
    const std::string name =
        queue.width > kRowLanes ? "rows" : "width " + std::to_string(queue.width);
    statistics[name] += queue.tried - queue.crowded;
    statistics["crowded " + name] += queue.crowded;
  }
}

}  // namespace polarspectrum
