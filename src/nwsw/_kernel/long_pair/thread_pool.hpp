// Threads that help to align two long sequences, and end when the alignment is done.
//
// The threads spin between tasks, and sleep only after 20 ms without one. A thread that is newly
// started or woken for each task is often scheduled on its creator's core for much of that task.
#pragma once

#include <atomic>
#include <chrono>
#include <deque>
#include <functional>
#include <system_error>
#include <thread>

namespace nwsw {

class ThreadPool {
  public:
    ~ThreadPool() {
        for (PoolThread& pool_thread : threads_) pool_thread.state = State::stopping;
        for (PoolThread& pool_thread : threads_) pool_thread.thread.join();
    }

    // Calls task(0) to task(count - 1) and waits for them all. A task may wait for earlier ones.
    // The calling thread runs the first task, and then any that no other thread has begun. So it
    // does not wait for a thread that is asleep, has no core, or could not be started.
    void run(size_t count, std::function<void(size_t)> task) {
        task_ = std::move(task);
        while (threads_.size() + 1 < count && start_thread()) continue;
        const size_t offered = std::min(threads_.size(), count - 1);
        for (size_t index = 0; index < offered; ++index) threads_[index].state = State::offered;
        task_(0);
        for (size_t index = 0; index + 1 < count; ++index)
            if (index >= offered || threads_[index].take_offer(State::idle)) task_(index + 1);
        for (size_t index = 0; index < offered; ++index)
            while (threads_[index].state == State::working) std::this_thread::yield();
    }

  private:
    enum class State { idle, offered, working, stopping };

    struct PoolThread {
        std::atomic<State> state{State::idle};
        std::thread thread;

        // Takes the task that is offered to this thread. Returns false if there is none.
        bool take_offer(State next_state) {
            State expected = State::offered;
            return state.compare_exchange_strong(expected, next_state);
        }
    };

    bool start_thread() {
        PoolThread& pool_thread = threads_.emplace_back();
        try {
            pool_thread.thread = std::thread(
                [this, &pool_thread, index = threads_.size()] { run_tasks(pool_thread, index); });
        } catch (const std::system_error&) {  // The calling thread runs the remaining tasks.
            threads_.pop_back();
            return false;
        }
        return true;
    }

    void run_tasks(PoolThread& pool_thread, size_t index) {
        using namespace std::chrono;
        for (auto idle_since = steady_clock::now(); pool_thread.state != State::stopping;) {
            if (pool_thread.take_offer(State::working)) {
                task_(index);
                pool_thread.state = State::idle;
                idle_since = steady_clock::now();
            } else if (steady_clock::now() - idle_since < 20ms) {
                std::this_thread::yield();
            } else {
                std::this_thread::sleep_for(500us);
            }
        }
    }

    std::function<void(size_t)> task_;
    std::deque<PoolThread> threads_;
};

}  // namespace nwsw
