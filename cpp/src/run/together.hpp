#pragma once

#include <atomic>
#include <functional>

namespace polarspectrum {

// Threads for work that is no job. Calls `work` on this many, the calling one among them, or on as
// many as the system allows, and returns their number. The first exception of any is thrown here.
// It ends the other helpers at their next check_interrupt, and the caller once it reads `failed`.
using SharedWork = std::function<void(const std::atomic<bool>& failed)>;
int run_together(int threads, const SharedWork& work);

}  // namespace polarspectrum
