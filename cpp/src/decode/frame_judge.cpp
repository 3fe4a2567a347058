#include "decode/frame_judge.hpp"

#include <algorithm>

#include "polarspectrum/form.hpp"

namespace polarspectrum {

Ties simulated_ties(const SearchedCode& code, int list_size) {
  const bool cuts_groups = (list_size & (list_size - 1)) != 0 && code.has_hidden_bits();
  return cuts_groups ? Ties::kFill : Ties::kDrop;
}

FrameJudge::FrameJudge(const DecodeKernels& kernels, const SearchedCode& code,
                       const Channel& channel, int list_size, bool is_rounded)
    : kernels_(kernels),
      code_(code),
      channel_(channel),
      is_rounded_(is_rounded),
      decoder_(code, list_size, simulated_ties(code, list_size)),
      llrs_(code.size()) {}

Judgement FrameJudge::judge(Frame frame, bool prunes) {
  const std::vector<Limb> message = channel_.message(frame, code_.dimension());
  const std::vector<Limb> u = code_.u_of(message.data());
  std::vector<Limb> x = u;
  polar_transform(x.data(), code_.size());
  const double sent_metric = receive(frame, x);

  Decoded decoded;
  if (prunes) decoded = decoder_.decode(llrs_.data(), sent_metric);
  if (!decoded.is_valid) decoded = decoder_.decode(llrs_.data());
  if (std::equal(u.begin(), u.end(), decoded.u)) return {};

  const std::vector<Limb> found = code_.message_of(decoded.u);
  int bit_errors = 0;
  for (std::size_t k = 0; k < found.size(); ++k)
    bit_errors += __builtin_popcountll(found[k] ^ message[k]);
  return {true, decoded.is_valid, bit_errors, decoded.metric - sent_metric};
}

double FrameJudge::receive(Frame frame, const std::vector<Limb>& x) {
  const int lane = static_cast<int>(frame % kRowLanes);
  if (drawn_ != frame - lane) {
    drawn_ = frame - lane;
    batch_.resize(code_.size());
    unrounded_.resize(is_rounded_ ? 0 : code_.size() * kRowLanes);
    channel_.draw(kernels_, drawn_, batch_.data(), is_rounded_ ? nullptr : unrounded_.data());
  }
  double metric = 0;
  for (int j = 0; j < code_.size(); ++j) {
    float llr = is_rounded_ ? batch_[j].lane[lane] : unrounded_[(j * kRowLanes) + lane];
    if (code_.copies()[j] == kShortened) llr = ListDecoder<float>::kCertain;
    metric += std::max(-llr, 0.0F);
    llrs_[j] = test_bit(x.data(), j) ? -llr : llr;
  }
  return metric;
}

}  // namespace polarspectrum
