#pragma once
// The library's public interface: this header, and those that it includes.

#include "riskbound/interval/functions.hpp"
#include "riskbound/report/report.hpp"
