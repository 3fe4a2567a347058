#include "decode/received_frames.hpp"

#include <algorithm>
#include <atomic>
#include <climits>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"
#include "run/job.hpp"
#include "run/together.hpp"

namespace polarspectrum {
namespace {

// Stands for infinity, so that sums of copies are numbers.
constexpr double kLargestLlr = 1e290;
static_assert(kLargestLlr * kMaxLength < ListDecoder<double>::kCertain);

// A frame takes about 3 ns for each cell: each mother position of each path, and of two more.
// So a thread gets at least 0.4 ms of work, several times its start, in turns of 25 microseconds.
constexpr std::int64_t kCellsOfThread = 1 << 17;
constexpr std::int64_t kCellsOfTurn = 1 << 13;

std::int64_t checked_frames(const SearchedCode& code, const ReceivedFrames& received) {
  const std::vector<int>& sent = received.sent;
  const auto is_outside = [&](int j) { return j < 0 || j >= code.size(); };
  if (sent.empty() || sent.size() > kMaxLength ||
      std::any_of(sent.begin(), sent.end(), is_outside)) {
    throw std::invalid_argument("the sent bits are not those of a code of this mother length");
  }
  const std::size_t bytes = sizeof(double) * sent.size();
  if (received.llrs.size() % bytes != 0) {
    throw std::invalid_argument("the LLRs are not whole frames");
  }
  return static_cast<std::int64_t>(received.llrs.size() / bytes);
}

// What one thread needs.
class FrameDecoder {
 public:
  FrameDecoder(const SearchedCode& code, const ReceivedFrames& received, int list_size)
      : code_(code),
        received_(received),
        decoder_(code, list_size, Ties::kFill, received.simd,
                 checked_crc_paths(code, received.crc_paths)),
        unheard_(code.size()) {
    for (int j = 0; j < code.size(); ++j) {
      if (code.copies()[j] == kShortened) unheard_[j] = ListDecoder<double>::kCertain;
    }
  }

  void decode(std::int64_t frame, DecodedFrames& decoded) {
    receive(frame);
    const Decoded winner = decoder_.decode(llrs_.data());
    if (!received_.final_list) {
      write(winner, frame, decoded);
      return;
    }
    const int paths = decoder_.final_paths();
    for (int rank = 0; rank < paths; ++rank) {
      if (rank % 1024 == 1023) check_interrupt();
      write(decoder_.final_path(rank), (frame * paths) + rank, decoded);
    }
  }

 private:
  // Copies add, a punctured position has 0, and a shortened one is certain.
  void receive(std::int64_t frame) {
    llrs_ = unheard_;
    const char* next = received_.llrs.data() + (sizeof(double) * received_.sent.size() * frame);
    for (const int position : received_.sent) {
      double llr = 0;
      std::memcpy(&llr, next, sizeof llr);
      next += sizeof llr;
      if (!(std::abs(llr) <= kLargestLlr)) {
        if (std::isnan(llr)) throw std::invalid_argument("an LLR is NaN");
        llr = std::copysign(kLargestLlr, llr);
      }
      llrs_[position] += llr;
    }
  }

  void write(const Decoded& path, std::int64_t row, DecodedFrames& decoded) const {
    const std::vector<Limb> message = code_.message_of(path.u);
    Limb* bits = decoded.messages[static_cast<int>(row)];
    std::copy(message.begin(), message.end(), bits);
    if (path.is_valid) flip_bit(bits, code_.dimension());
    decoded.metrics[row] = path.metric;
  }

  const SearchedCode& code_;
  const ReceivedFrames& received_;
  ListDecoder<double> decoder_;
  std::vector<double> unheard_, llrs_;
};

}  // namespace

DecodedFrames decode_frames(const SearchedCode& code, const ReceivedFrames& received) {
  check_threads(received.threads);
  const int list_size = checked_list_size(code, received.list_size);
  const std::int64_t frames = checked_frames(code, received);
  const std::int64_t rows = frames * (received.final_list ? list_size : 1);
  if (rows > INT_MAX) throw std::invalid_argument("too many frames at once");
  DecodedFrames decoded{BitMatrix(static_cast<int>(rows), code.dimension() + 1),
                        std::vector<double>(rows)};

  const std::int64_t cells = std::int64_t{code.size()} * (list_size + 2);
  const std::int64_t turn = std::max<std::int64_t>(kCellsOfTurn / cells, 1);
  const std::int64_t worthwhile = std::min(frames, frames * cells / kCellsOfThread);
  const auto threads = static_cast<int>(std::clamp<std::int64_t>(worthwhile, 1, received.threads));
  std::atomic<std::int64_t> taken = 0;
  decoded.threads = run_together(threads, [&](const std::atomic<bool>& failed) {
    FrameDecoder decoder(code, received, list_size);
    for (auto first = taken.fetch_add(turn); first < frames && !failed;
         first = taken.fetch_add(turn)) {
      check_interrupt();
      for (std::int64_t frame = first; frame < std::min(first + turn, frames); ++frame) {
        decoder.decode(frame, decoded);
      }
    }
  });
  return decoded;
}

}  // namespace polarspectrum
