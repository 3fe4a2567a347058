#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "decode/channel.hpp"
#include "decode/kernels/table.hpp"
#include "run/job.hpp"

namespace polarspectrum {

// The word x to blame for an error, which is at least as likely as the sent one. It is the word
// returned, or else the best final path, which then fails the CRC. Null if neither is so likely.
struct Winner {
  const Limb* x = nullptr;
  bool fails = false;

  [[nodiscard]] bool is_ml() const { return x != nullptr && !fails; }
};

using OnError = std::function<void(Frame frame, Winner winner)>;

// Proves frames right, by the sent word alone or by the few paths that cost no more. Frames wait in
// queues until they fill a row, and move to a queue of wider ones if their paths need more lanes.
class Shortcut {
 public:
  // No frame gets fewer lanes than `least_width`, unless the list is shorter. With `on_error`, a
  // frame whose paths were followed to the end is not doubtful: a tie counts against it.
  Shortcut(const DecodeKernels& kernels, const CodeTree& code, int list_size, int crc_paths,
           int least_width, OnError on_error = {});

  // Takes the frames in these lanes of a batch that begins at `first`. Adds to `doubtful` those, of
  // this or earlier batches, that it cannot prove right. `llrs` has room for kSentRows more.
  void add(LaneRow* llrs, Frame first, LaneMask lanes, std::vector<Frame>& doubtful);
  // The same for all frames that still wait.
  void flush(std::vector<Frame>& doubtful);

  void add_to(Statistics& statistics) const;

 private:
  using Frames = std::array<Frame, kRowLanes>;  // by lane

  struct Queue {
    int width = 0;
    int waiting = 0;
    Frames frames{};
    std::vector<LaneRow> llrs;
    std::int64_t tried = 0;
    std::int64_t crowded = 0;
  };

  void enqueue(std::size_t queue, const LaneRow* llrs, const Frames& frames, LaneMask lanes,
               std::vector<Frame>& doubtful);
  void serve(std::size_t queue, std::vector<Frame>& doubtful);

  const DecodeKernels& kernels_;
  CodeTree code_;
  int size_;
  int list_size_;
  int crc_paths_;
  int stride_;
  std::vector<Queue> queues_;
  std::vector<LaneRow> scratch_;
  OnError on_error_;
  std::vector<Limb> winners_;
  std::int64_t plainly_right_ = 0;
};

}  // namespace polarspectrum
