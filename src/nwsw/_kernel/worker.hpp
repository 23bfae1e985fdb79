// What one worker thread needs to align pairs of sequences: the SIMD kernels, its share of the
// memory, reusable buffers, and the state through which the caller stops the job (a batch of
// alignments) and reads its progress.
#pragma once

#include <atomic>
#include <memory>

#include "kernels.hpp"

namespace nwsw {

// Uninitialised memory, aligned for any SIMD vector and reused from one call to the next.
class Buffer {
  public:
    // Returns at least this many bytes. The old contents are lost if the buffer has to grow.
    uint8_t* reserve(size_t bytes) {
        if (bytes > size_ || !memory_) {
            memory_.reset();  // Free first, so that both blocks are never held at once.
            memory_.reset(new CacheLine[bytes / sizeof(CacheLine) + 1]);
            size_ = bytes;
        }
        return reinterpret_cast<uint8_t*>(memory_.get());
    }

  private:
    struct alignas(64) CacheLine {
        uint8_t bytes[64];
    };
    std::unique_ptr<CacheLine[]> memory_;
    size_t size_ = 0;
};

// The state that all the threads of a job share with its caller.
struct JobControl {
    // Not a std::atomic, because the SIMD kernels cannot include <atomic>; see kernels.hpp.
    bool stop = false;
    std::atomic<int64_t> work_done{0};  // in the units of `work_units`
    // The number of exact matches whose rows of the matrix did not have to be computed.
    std::atomic<int64_t> skipped_regions{0};

    void request_stop() { __atomic_store_n(&stop, true, __ATOMIC_RELAXED); }
    bool stopped() const { return __atomic_load_n(&stop, __ATOMIC_RELAXED); }
};

// Thrown to abandon an alignment after `request_stop`.
struct Stopped {};

// When to use the algorithms that skip cells of the dynamic programming matrix. Every choice gives
// the same results. Tests choose `always` to run them on small inputs.
enum class Shortcuts { never, when_faster, always };

struct Worker {
    const SimdBuild& build;  // the kernels compiled for one instruction set
    int64_t memory;          // in bytes
    JobControl& control;
    Shortcuts shortcuts = Shortcuts::when_faster;
    int threads = 1;            // the number of threads that one pair may use
    Buffer scratch{}, trace{};  // the kernels' working memory, and the moves saved for a traceback
};

// Forced shortcuts shorten k-mers by this many residues, to suit the short sequences of tests.
constexpr int forced_kmer_shortening = 3;

// Progress is counted in units of 1,024 cells, so that sums stay far from overflow.
inline int64_t work_units(int64_t rows, int64_t columns) {
    return int64_t(double(rows) * double(columns) / 1024) + 1;
}

}  // namespace nwsw
