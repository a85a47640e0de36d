using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace HandLab.Server.Database.Migrations
{
    /// <inheritdoc />
    public partial class Guide : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "guide_log",
                table: "sessions",
                type: "jsonb",
                nullable: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "guide_log",
                table: "sessions");
        }
    }
}
