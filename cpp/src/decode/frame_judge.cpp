#include "decode/frame_judge.hpp"

#include <algorithm>

#include "polarspectrum/form.hpp"

namespace polarspectrum {

Ties simulated_ties(const SearchedCode& code, int list_size) {
  const bool cuts_groups = (list_size & (list_size - 1)) != 0 && code.has_hidden_bits();
  return cuts_groups ? Ties::kFill : Ties::kDrop;
}

MessageJudge::MessageJudge(const SearchedCode& code, int list_size, int crc_paths)
    : code_(code), decoder_(code, list_size, simulated_ties(code, list_size), "", crc_paths) {}

Judgement MessageJudge::judge(const std::vector<Limb>& message, float* llrs, bool prunes) {
  std::vector<Limb> u = x_ = code_.u_of(message.data());
  polar_transform(x_.data(), code_.size());
  double sent_metric = 0;
  for (int j = 0; j < code_.size(); ++j) {
    const float llr = code_.copies()[j] == kShortened ? ListDecoder<float>::kCertain : llrs[j];
    sent_metric += std::max(-llr, 0.0F);
    llrs[j] = test_bit(x_.data(), j) ? -llr : llr;
  }

  Decoded decoded;
  if (prunes) decoded = decoder_.decode(llrs, sent_metric);
  if (!decoded.is_valid) decoded = decoder_.decode(llrs);
  if (std::equal(u.begin(), u.end(), decoded.u)) return {};

  x_ = u;
  add_limbs(u.data(), decoded.u, static_cast<int>(u.size()));
  int bit_errors = 0;
  for (const Limb wrong : code_.message_of(u.data())) bit_errors += __builtin_popcountll(wrong);
  const Judgement judgement{true, decoded.is_valid, bit_errors, decoded.metric - sent_metric};

  const Decoded best = judgement.is_ml() ? decoded : decoder_.final_path(0);
  add_limbs(x_.data(), best.u, static_cast<int>(x_.size()));
  polar_transform(x_.data(), code_.size());
  winner_ = best.metric <= sent_metric ? Winner{x_.data(), !judgement.is_ml()} : Winner{};
  return judgement;
}

FrameJudge::FrameJudge(const DecodeKernels& kernels, const SearchedCode& code,
                       const Channel& channel, int list_size, int crc_paths, bool is_rounded)
    : kernels_(kernels),
      code_(code),
      channel_(channel),
      is_rounded_(is_rounded),
      judge_(code, list_size, crc_paths),
      llrs_(code.size()) {}

Judgement FrameJudge::judge(Frame frame, bool prunes) {
  const int lane = static_cast<int>(frame % kRowLanes);
  if (drawn_ != frame - lane) {
    drawn_ = frame - lane;
    batch_.resize(code_.size());
    unrounded_.resize(is_rounded_ ? 0 : code_.size() * kRowLanes);
    channel_.draw(kernels_, drawn_, batch_.data(), is_rounded_ ? nullptr : unrounded_.data());
  }
  for (int j = 0; j < code_.size(); ++j) {
    llrs_[j] = is_rounded_ ? batch_[j].lane[lane] : unrounded_[(j * kRowLanes) + lane];
  }
  return judge_.judge(channel_.message(frame, code_.dimension()), llrs_.data(), prunes);
}

}  // namespace polarspectrum
