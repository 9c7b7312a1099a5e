"""Keeps a process and its children away from every other ROS system."""

import os
import random
import socket

# Domain 0 is everyone's default, and from 102 the ports are ones that Linux hands out.
DOMAINS = range(1, 102)

# Settings that would lead discovery to other machines.
REMOTE_DISCOVERY = (
    "ROS_STATIC_PEERS",
    "ROS_DISCOVERY_SERVER",
    "ROS_LOCALHOST_ONLY",
    "FASTRTPS_DEFAULT_PROFILES_FILE",
    "FASTDDS_DEFAULT_PROFILES_FILE",
    "CYCLONEDDS_URI",
)


def isolate() -> socket.socket:
    """Points the environment at a free domain, which is ours while the result stays open."""
    domain, claim = claim_domain()
    for name in REMOTE_DISCOVERY:
        os.environ.pop(name, None)
    os.environ["ROS_DOMAIN_ID"] = str(domain)
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    if os.environ.get("ROS_DISTRO") == "humble":
        os.environ["ROS_LOCALHOST_ONLY"] = "1"
    return claim


def claim_domain() -> tuple[int, socket.socket]:
    """Finds a domain that no other run has claimed and no DDS participant is in."""
    for domain in random.sample(DOMAINS, len(DOMAINS)):
        # An abstract socket is a lock that needs no file and ends with its process.
        claim = socket.socket(socket.AF_UNIX)
        try:
            claim.bind(f"\0leader_selection/domain/{domain}")
            with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as discovery:
                discovery.bind(("127.0.0.1", 7410 + 250 * domain))
        except OSError:
            claim.close()
        else:
            return domain, claim
    raise RuntimeError("every ROS domain is in use on this machine")
