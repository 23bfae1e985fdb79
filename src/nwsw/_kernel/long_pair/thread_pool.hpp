// Threads that stay with one pair. A thread that is new for each sweep, or sleeps between them, is
// often run on its maker's core for much of the sweep.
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
        for (Member& member : members_) member.order = Order::leave;
        for (Member& member : members_) member.thread.join();
    }

    // Calls task(0) to task(count - 1), each of which may wait for those before it.
    void run(size_t count, std::function<void(size_t)> task) {
        task_ = std::move(task);
        while (members_.size() + 1 < count && hire()) continue;
        const size_t helped = std::min(members_.size(), count - 1);
        for (size_t at = 0; at < helped; ++at) members_[at].order = Order::work;
        for (size_t at = helped; at < count; ++at) task_(at);
        for (size_t at = 0; at < helped; ++at)
            while (members_[at].order == Order::work) std::this_thread::yield();
    }

  private:
    enum class Order { wait, work, leave };

    struct Member {
        std::atomic<Order> order{Order::wait};
        std::thread thread;
    };

    bool hire() {
        Member& member = members_.emplace_back();
        try {
            member.thread =
                std::thread([this, &member, at = members_.size() - 1] { serve(member, at); });
        } catch (const std::system_error&) {  // The caller does the rest.
            members_.pop_back();
            return false;
        }
        return true;
    }

    void serve(Member& member, size_t at) {
        using namespace std::chrono;
        for (auto since = steady_clock::now(); member.order != Order::leave;) {
            if (member.order == Order::work) {
                task_(at);
                member.order = Order::wait;
                since = steady_clock::now();
            } else if (steady_clock::now() - since < 20ms) {
                std::this_thread::yield();
            } else {
                std::this_thread::sleep_for(500us);
            }
        }
    }

    std::function<void(size_t)> task_;
    std::deque<Member> members_;
};

}  // namespace nwsw
