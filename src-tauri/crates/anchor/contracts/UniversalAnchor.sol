// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {Pausable} from "@openzeppelin/contracts/utils/Pausable.sol";

/// @title Records when each digest was first seen, for senders that the owner has authorised.
/// @notice The owner can stop new anchors. Nobody can change or remove one.
contract UniversalAnchor is Ownable2Step, Pausable {
    /// @dev The first three members are those of RecordAnchor, so one reader serves both.
    struct Anchor {
        bytes32 merkleRoot;
        uint256 timestamp;
        address sender;
        bytes16 workspace;
        bytes32 recordType;
    }

    /// @dev An anchor in three storage slots, not five.
    struct Stored {
        address sender;
        uint96 timestamp;
        bytes16 workspace;
        bytes32 recordType;
    }

    mapping(bytes32 => Stored) private stored;
    mapping(address => bool) public authorised;

    event Anchored(
        bytes32 indexed merkleRoot,
        address indexed sender,
        bytes16 indexed workspace,
        bytes32 recordType,
        uint256 timestamp
    );
    event AuthorisationChanged(address indexed sender, bool allowed);

    error NotAuthorised(address sender);
    error LengthsDiffer(uint256 merkleRoots, uint256 recordTypes);

    modifier onlyAuthorised() {
        if (!authorised[msg.sender]) revert NotAuthorised(msg.sender);
        _;
    }

    constructor() Ownable(msg.sender) {
        setAuthorised(msg.sender, true);
    }

    function anchor(bytes32 merkleRoot, bytes16 workspace, bytes32 recordType) external onlyAuthorised whenNotPaused {
        keepFirst(merkleRoot, workspace, recordType);
    }

    /// @param recordTypes For each digest, its type's name in ASCII, padded with zeros.
    function anchorBatch(bytes32[] calldata merkleRoots, bytes16 workspace, bytes32[] calldata recordTypes)
        external
        onlyAuthorised
        whenNotPaused
    {
        if (merkleRoots.length != recordTypes.length) revert LengthsDiffer(merkleRoots.length, recordTypes.length);
        for (uint256 i = 0; i < merkleRoots.length; i++) {
            keepFirst(merkleRoots[i], workspace, recordTypes[i]);
        }
    }

    /// @notice All zeros for a digest that is not here.
    function getAnchor(bytes32 merkleRoot) public view returns (Anchor memory found) {
        Stored memory one = stored[merkleRoot];
        if (one.timestamp != 0) found = Anchor(merkleRoot, one.timestamp, one.sender, one.workspace, one.recordType);
    }

    /// @notice All zeros unless the digest was first anchored for this workspace.
    function getWorkspaceAnchor(bytes32 merkleRoot, bytes16 workspace) external view returns (Anchor memory found) {
        if (stored[merkleRoot].workspace == workspace) found = getAnchor(merkleRoot);
    }

    function setAuthorised(address sender, bool allowed) public onlyOwner {
        authorised[sender] = allowed;
        emit AuthorisationChanged(sender, allowed);
    }

    function pause() external onlyOwner {
        _pause();
    }

    function unpause() external onlyOwner {
        _unpause();
    }

    /// @dev A digest that is already here is passed over, so that it cannot make a whole batch fail.
    function keepFirst(bytes32 merkleRoot, bytes16 workspace, bytes32 recordType) private {
        if (stored[merkleRoot].timestamp != 0) return;
        stored[merkleRoot] = Stored(msg.sender, uint96(block.timestamp), workspace, recordType);
        emit Anchored(merkleRoot, msg.sender, workspace, recordType, block.timestamp);
    }
}
