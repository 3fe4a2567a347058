// Errors with different winners are disjoint. So their rate is the union bound, times the
// share of frames, drawn so that one word wins, that are errors with that very winner.

#include "rare/light_errors.hpp"

#include <algorithm>
#include <utility>

namespace polarspectrum {
namespace {

class LightRun final : public Run {
 public:
  LightRun(const LightErrors& errors, std::uint64_t seed)
      : setting_(errors),
        random_(seed),
        population_(errors.reception.copies(), errors.frames, errors.reception.simd),
        judge_(errors.reception, errors.amplitudes[0], random_,
               [this](Frame frame, Winner winner) { note(static_cast<int>(frame), winner); }),
        batches_(population_.batches),
        noise_(errors.shells, errors.reception.copies()) {}

  bool step() override {
    const double amplitude = setting_.amplitudes[rates.size()];
    const double bound = noise_.union_bound(amplitude);
    if (bound < kLeastRate) return false;
    noise_.draw(population_, amplitude, random_, batches_);
    hits_.clear();
    frames += judge_.judge(batches_, std::vector<LaneMask>(batches_.size(), ~LaneMask{0}));
    const double rate = bound * static_cast<double>(hits_.size()) / population_.frames();
    const Rates shares = setting_.examines ? examined_shares() : Rates{};
    rates.push_back({rate, setting_.fails ? 0 : rate,
                     setting_.fails ? rate * shares.undetected_errors : rate,
                     rate * shares.bit_errors});
    return rates.size() < setting_.amplitudes.size();
  }

  void add_to(Statistics& statistics) const override { judge_.add_to(statistics); }

 private:
  void note(int frame, Winner winner) {
    if (winner.x == nullptr || winner.fails != setting_.fails) return;
    if (noise_.is_word_of(frame, winner.x)) hits_.push_back(frame);
  }

  // The undetected errors and bit errors, for each hit.
  Rates examined_shares() {
    random_.shuffle(hits_);
    hits_.resize(std::min<std::size_t>(hits_.size(), kExaminedErrors));
    const auto examined = static_cast<double>(hits_.size());
    Rates shares;
    for (const int frame : hits_) {
      const Judgement judgement = judge_.examine(batches_, frame);
      shares.bit_errors += judgement.bit_errors / examined;
      if (judgement.is_valid) shares.undetected_errors += 1 / examined;
    }
    return shares;
  }

  const LightErrors& setting_;
  RandomStream random_;
  Population population_;
  BatchJudge judge_;
  std::vector<Batch> batches_;
  WinningNoise noise_;
  std::vector<int> hits_;
};

}  // namespace

MakeRun light_error_runs(LightErrors errors) {
  const std::vector<int>& copies = errors.reception.copies();
  check_reception(errors.reception, errors.frames);
  check_amplitudes(errors.amplitudes);
  check_shells(errors.shells, copies);
  return [setting = std::make_shared<const LightErrors>(std::move(errors))](std::uint64_t seed) {
    return std::make_unique<LightRun>(*setting, seed);
  };
}

}  // namespace polarspectrum
