// What one thread works with: the kernels, its share of the memory, and its line to the caller.
#pragma once

#include <atomic>
#include <memory>

#include "kernels.hpp"

namespace nwsw {

// Uninitialised memory on a vector boundary, kept from one use to the next.
class Buffer {
  public:
    uint8_t* reserve(size_t bytes) {
        if (bytes > size_ || !memory_) {
            memory_.reset();  // before the next allocation, so that the two are never held at once
            memory_.reset(new Line[bytes / sizeof(Line) + 1]);
            size_ = bytes;
        }
        return reinterpret_cast<uint8_t*>(memory_.get());
    }

  private:
    struct alignas(64) Line {
        uint8_t bytes[64];
    };
    std::unique_ptr<Line[]> memory_;
    size_t size_ = 0;
};

struct JobControl {
    bool stop = false;  // plain, because the kernels cannot include <atomic>; see kernels.hpp
    std::atomic<int64_t> work_done{0}, skipped_regions{0};

    void request_stop() { __atomic_store_n(&stop, true, __ATOMIC_RELAXED); }
    bool stopped() const { return __atomic_load_n(&stop, __ATOMIC_RELAXED); }
};

struct Stopped {};

// Every choice gives the same results. The tests force the routes that small inputs would skip.
enum class Shortcuts { never, when_faster, always };

struct Worker {
    const SimdBuild& build;
    int64_t memory;
    JobControl& control;
    Shortcuts shortcuts = Shortcuts::when_faster;
    int threads = 1;  // that one pair may use
    Buffer scratch{}, trace{};
};

// Progress is counted in units of 1,024 cells, so that sums stay far from overflow.
inline int64_t work_units(int64_t rows, int64_t columns) {
    return int64_t(double(rows) * double(columns) / 1024) + 1;
}

}  // namespace nwsw
