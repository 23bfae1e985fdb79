// Short sequences in long ones: aligned within the windows that shared words prove to be enough.
#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "batch/plan.hpp"
#include "short_in_long/window_finder.hpp"
#include "traceback.hpp"
#include "worker.hpp"

namespace nwsw {

class SeededAligner {
  public:
    // Picks the long sequences that are worth an index, as far as `memory` goes.
    SeededAligner(const Workload& workload, int64_t memory);

    bool accepts(size_t pair) const { return !long_of_.empty() && long_of_[pair]; }

    // A contest's results: nothing for a pair that needs the full sweep, and a score of minus
    // infinity for one that is proved to lose. Several threads may call this, once for each pair.
    std::vector<std::optional<AlignmentResult>> align(const std::vector<uint32_t>& pairs,
                                                      Worker& worker);

  private:
    struct Long {
        int64_t short_letters = 0;
        std::atomic<int64_t> users{0};
        std::once_flag built;
        std::optional<KmerIndex> index;  // from its first user to its last
    };

    const Workload& workload_;
    std::map<std::pair<bool, uint32_t>, Long> longs_;  // by being the target, and by index
    std::vector<Long*> long_of_;
};

}  // namespace nwsw
