// The lightest words of the (128,64) PAC code with the Reed-Muller profile, by both methods.

#include <bitset>
#include <exception>
#include <iostream>
#include <polarspectrum/form.hpp>
#include <polarspectrum/paper.hpp>
#include <polarspectrum/search.hpp>
#include <vector>

namespace ps = polarspectrum;

namespace {

ps::Form pac_code() {
  constexpr int kLength = 128;
  ps::BitMatrix rows(0, kLength);
  for (int i = 0; i < kLength; ++i) {
    if (std::bitset<7>(i).count() < 4) continue;  // frozen
    auto* u = rows.add_row();
    for (const int delay : {0, 2, 3, 5, 6}) {  // g = 1011011
      if (i + delay < kLength) ps::flip_bit(u, i + delay);
    }
  }
  return {rows, std::vector<int>(kLength, 1)};  // every position is sent once
}

}  // namespace

int main() try {
  constexpr int kLastWeight = 18;
  const ps::Form code = pac_code();
  const ps::Counts counts = ps::spectrum(code, kLastWeight, /*threads=*/2);
  for (const auto& [weight, count] : counts) std::cout << "A_" << weight << " = " << count << '\n';

  const ps::ListResult listed = ps::list_counts(code, kLastWeight);
  std::cout << "Algorithm 1 evaluates " << listed.cosets() << " cosets\n";
  return listed.counts == counts ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
