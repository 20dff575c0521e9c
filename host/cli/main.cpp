#include "host/cli/command.hpp"

int main(int argc, char** argv) { return sufsync::cli::run(argc, argv); }
