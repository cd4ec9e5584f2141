// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// @title Records when each digest was first seen. Anyone may use it, and nobody owns it.
contract RecordAnchor {
    struct Anchor {
        bytes32 merkleRoot;
        uint256 timestamp;
        address sender;
    }

    mapping(bytes32 => Anchor) public anchors;

    event Anchored(bytes32 indexed merkleRoot, address indexed sender, uint256 timestamp);

    /// @notice A digest that is already here is left as it is. That is no error: otherwise a stranger could make
    /// the sender's transaction fail by getting in first.
    function anchor(bytes32 merkleRoot) external {
        if (anchors[merkleRoot].timestamp != 0) return;
        anchors[merkleRoot] = Anchor({merkleRoot: merkleRoot, timestamp: block.timestamp, sender: msg.sender});
        emit Anchored(merkleRoot, msg.sender, block.timestamp);
    }

    /// @notice All zeros for a digest that is not here.
    function getAnchor(bytes32 merkleRoot) external view returns (Anchor memory) {
        return anchors[merkleRoot];
    }
}
