// The ring model in SystemC, as its users would write it: a thread per PE, and a queue and an event per link.
// Prints reads per second.
#include <chrono>
#include <cstdio>
#include <deque>
#include <memory>
#include <random>
#include <systemc>
#include <vector>

using namespace sc_core;

static const int PES = 1024;
static const double MEAN_NS = 1e6;
static long reads = 0;

struct Station : sc_module {
    SC_HAS_PROCESS(Station);

    std::deque<sc_time> arrivals;
    sc_event sent;
    Station* right = nullptr;
    std::minstd_rand random;

    Station(sc_module_name name, int seed) : sc_module(name), random(seed + 1) { SC_THREAD(run); }

    void send() {
        const sc_time latency(1e6, SC_NS);
        right->arrivals.push_back(sc_time_stamp() + latency);
        right->sent.notify(latency);
    }

    void run() {
        std::exponential_distribution<double> hold(1 / MEAN_NS);
        for (send();; send()) {
            while (arrivals.empty()) wait(sent);
            if (arrivals.front() > sc_time_stamp()) wait(arrivals.front() - sc_time_stamp());
            arrivals.pop_front();
            reads++;
            wait(hold(random), SC_NS);
        }
    }
};

int sc_main(int, char*[]) {
    std::vector<std::unique_ptr<Station>> ring;
    for (int i = 0; i < PES; i++) ring.push_back(std::make_unique<Station>(sc_gen_unique_name("pe"), i));
    for (int i = 0; i < PES; i++) ring[i]->right = ring[(i + 1) % PES].get();
    auto began = std::chrono::steady_clock::now();
    sc_start(10, SC_SEC);
    std::printf("%.0f\n", reads / std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
    return 0;
}
