#include "rare/batch_judge.hpp"

#include <stdexcept>
#include <utility>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {
namespace {

// The shortcut numbers frames by their rounded lanes.
int unrounded_frame(Frame frame) {
  return static_cast<int>(frame / kRowLanes * kRowLanes) + real_lane(frame % kRowLanes);
}

LaneMask rounded_lanes(LaneMask lanes) {
  LaneMask rounded = 0;
  for (int lane = 0; lane < kRowLanes; ++lane) rounded |= ((lanes >> real_lane(lane)) & 1) << lane;
  return rounded;
}

}  // namespace

void check_reception(const Reception& reception, int frames) {
  constexpr std::int64_t kMostCells = 1 << 26;
  const SearchedCode& code = reception.segment->code;
  checked_list_size(code, reception.list_size);
  checked_crc_paths(code, reception.crc_paths);
  simd_level_named(reception.simd);  // which checks the name
  if (sent_length(code.copies()) == 0 || frames < 1 || frames > kMostCells / code.size()) {
    throw std::invalid_argument("cannot sample " + std::to_string(frames) + " frames at once");
  }
}

BatchJudge::BatchJudge(const Reception& reception, double amplitude, RandomStream& random,
                       OnError on_error)
    : code_(reception.segment->code),
      kernels_(kernels_named<RareKernels>(reception.simd)),
      random_(random),
      on_error_(std::move(on_error)),
      plain_(code_, checked_list_size(code_, reception.list_size),
             checked_crc_paths(code_, reception.crc_paths)),
      prunes_(!code_.has_hidden_bits()),
      certain_(certainties(code_.copies())),
      frame_(code_.size()),
      llrs_(code_.size() + kSentRows) {
  // Hidden bits make paths tie in every frame, and only a random message settles that fairly.
  if (!reception.has_shortcut || !prunes_ || !fits_sixteen_bits(code_.copies(), amplitude)) {
    return;
  }
  shortcut_.emplace(
      kernels_named<DecodeKernels>(reception.simd), reception.segment->tables.tree(),
      checked_list_size(code_, reception.list_size), checked_crc_paths(code_, reception.crc_paths),
      Simulation{}.least_width,
      [this](Frame frame, Winner winner) { on_error_(unrounded_frame(frame), winner); });
}

int BatchJudge::judge(const std::vector<Batch>& batches, const std::vector<LaneMask>& lanes) {
  int judged = 0;
  std::vector<Frame> doubtful;
  for (std::size_t k = 0; k < batches.size(); ++k) {
    const Limb wanted = rounded_lanes(lanes[k]);
    const auto first = static_cast<Frame>(k * kRowLanes);
    judged += __builtin_popcountll(wanted);
    if (!shortcut_) {
      for_each_bit(&wanted, 1, [&](int lane) { doubtful.push_back(first + lane); });
    } else if (wanted != 0) {
      kernels_.round_frames(batches[k].rows.data(), certain_.data(), code_.size(), llrs_.data());
      shortcut_->add(llrs_.data(), first, static_cast<LaneMask>(wanted), doubtful);
    }
  }
  if (shortcut_) shortcut_->flush(doubtful);
  for (const Frame frame : doubtful) {
    if (!examine(batches, unrounded_frame(frame)).is_wrong) continue;
    on_error_(unrounded_frame(frame), plain_.winner());
  }
  return judged;
}

Judgement BatchJudge::examine(const std::vector<Batch>& batches, int frame) {
  check_interrupt();
  ++examined_;
  const std::vector<RealRow>& rows = batches[frame / kRowLanes].rows;
  for (int j = 0; j < code_.size(); ++j) frame_[j] = rows[j].lane[frame % kRowLanes];
  std::vector<Limb> message(limbs_for(code_.dimension()));
  for (std::size_t k = 0; k < message.size(); ++k) {
    message[k] = random_.next() & low_bits(code_.dimension() - static_cast<int>(k * kLimbBits));
  }
  return plain_.judge(message, frame_.data(), prunes_);
}

void BatchJudge::add_to(Statistics& statistics) const {
  if (shortcut_) shortcut_->add_to(statistics);
  statistics["plain"] += examined_;
}

}  // namespace polarspectrum
