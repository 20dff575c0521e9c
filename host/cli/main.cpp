#include "host/cli/commands.hpp"

int main(int argc, char** argv) { return sufsync::cli::run(argc, argv); }
