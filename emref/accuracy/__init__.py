"""The error measure, the strategies, the cross-check and the claims."""
