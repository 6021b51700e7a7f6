# Points the commands of those who may write a Sheaf service's database at it.
if [ -w /var/lib/sheaf/oaiprovider ]; then
	export OAIPROVIDER_DB="${OAIPROVIDER_DB:-/var/lib/sheaf/oaiprovider/collections.db}"
fi
if [ -w /var/lib/sheaf/harvester ]; then
	export HARVESTER_DB="${HARVESTER_DB:-/var/lib/sheaf/harvester/union.db}"
fi
